import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { blogData } from '../support/blog.js';
import { cli, folderWith } from '../support/cli.js';
import { openApi } from '../support/openapi.js';
import { blog, serve } from '../support/servers.js';
import { githubFile } from './documents.js';

const pathto = `'${process.execPath}' '${cli}'`;

/** Runs a shell command in a real terminal, which tmux provides. */
function terminal(command, folder = folderWith(), columns = 120) {
  const socket = `pathto-${crypto.randomUUID()}`;
  const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8' };
  const tmux = (...args) =>
    execFileSync('tmux', ['-L', socket, '-f', '/dev/null', ...args], { encoding: 'utf8', env });
  tmux(
    'new-session',
    '-d',
    '-x',
    String(columns),
    '-y',
    '60',
    '-c',
    folder,
    `${command}; echo "ended with $?"; sleep 60`,
  );
  onTestFinished(() => void tmux('kill-server'));

  const screen = (...flags) => tmux('capture-pane', '-p', ...flags).trimEnd();
  const shows = (expected) => expect.poll(screen, { timeout: 20_000 }).toMatch(expected);
  const press = (...keys) => tmux('send-keys', ...keys);
  const type = async (text) => {
    tmux('send-keys', '-l', text);
    await shows(text);
  };
  return { screen, shows, press, type };
}

test('the README’s transcript is what the REPL prints', async () => {
  const origin = `http://localhost:${new URL(await blog()).port}`;
  const [, transcript] = /^```console\n\$ npx pathto repl \S+\/docs\n(.*?)^```/ms.exec(
    readFileSync('README.md', 'utf8'),
  );
  const expected = transcript.replaceAll('http://localhost:3000', origin);
  const { screen, shows, press, type } = terminal(`${pathto} repl ${origin}/docs`);
  for (const [, line] of expected.matchAll(/^> (.*)/gm)) {
    await shows(/^>$(?!\n)/m);
    await type(line);
    press('Enter');
  }
  await expect.poll(screen).toBe(`${expected}>`);
});

test('Tab completes at any depth, and nothing is sent until Enter', async () => {
  const server = await serve(({ url }) => ({ json: url === '/' ? blogData : { answer: 42 } }));
  const { shows, press, type } = terminal(
    `${pathto} repl ${server.origin} --base ${server.origin}`,
  );
  await shows(/^>/m);
  const discovery = server.requests.length;

  for (const [typed, completed] of [
    ['Math.fro', 'Math.fround'],
    ["app.users['dojo'].art", "app.users['dojo'].articles"],
    ["app.users('dojo').articles(1).$te", "app.users('dojo').articles(1).$template"],
    ['app.users(app.login.post()).pro', 'app.users(app.login.post()).profile'],
    ['app.users.get().js', 'app.users.get().json'],
  ]) {
    await type(typed);
    press('Tab');
    await shows(`> ${completed}`);
    press('C-u');
  }
  await type("const dojo = app.users('dojo')");
  press('Enter');
  await type('await dojo.');
  press('Tab', 'Tab');
  await shows(/articles[^>]*\$with|\$with[^>]*articles/);
  await type('profile.get()');
  expect(server.requests).toHaveLength(discovery);

  press('Enter');
  await shows('200 OK application/json\n{ answer: 42 }');
  await type('(await _.json()).answer + 1');
  press('Enter');
  await shows(/^43$/m);
  expect(server.lines().slice(discovery)).toEqual(['GET /users/dojo/profile']);
});

test('history outlives the session, and the description can be piped in', async () => {
  const folder = folderWith({ 'routes.txt': 'books GET /books(.:format) books#index\n' });
  const first = terminal(`cat routes.txt | ${pathto} repl -`, folder);
  await first.shows(/^>/m);
  await first.type('app.books.path');
  first.press('Enter');
  await first.shows("'/books'");
  await expect
    .poll(() => readFileSync(join(folder, '.pathto_history'), 'utf8'))
    .toContain('app.books');
  first.press('C-d');
  await first.shows('ended with 0');

  const second = terminal(`${pathto} repl routes.txt`, folder);
  await second.shows(/^>/m);
  second.press('Up');
  await second.shows('> app.books.path');
});

test.each([
  ['', true],
  ['NO_COLOR=1', false],
])('a slow discovery shows that it is under way, with %j', async (variables, hasColor) => {
  const { promise: gate, resolve: open } = withResolvers();
  const server = await serve(() => gate.then(() => ({ status: 404 })));
  const { screen, shows } = terminal(`${variables} ${pathto} routes ${server.origin}`);
  await shows(`Discovering ${server.origin}`);
  open();
  await shows('ended with 1');
  expect(screen()).toMatch(/^pathto: Found no description/);
  expect(screen('-e').includes('\u001b[')).toBe(hasColor);
});

test.each([80, 120])('GitHub’s routes, search and help fit %i columns', async (columns) => {
  const file = resolve(githubFile);
  const { screen, shows, press, type } = terminal(
    `${pathto} routes ${file} && ${pathto} repl ${file}`,
    folderWith(),
    columns,
  );
  await shows(/^>/m);
  for (const [line, expected] of [
    [
      '.find create issue',
      '> .find create issue\napp.repos(owner, repo).issues.post()  // Create an issue',
    ],
    ['app.search.issues', 'required: q'],
    [
      "app.repos('o', 'r').issues.post",
      "call:     await app.repos('o', 'r').issues.post({ json: { title } })",
    ],
    ['.help', /\.find +Search/],
  ]) {
    await type(line);
    press('Enter');
    await shows(expected);
  }
  await type("app.repos('o', 'r').issues.post({ json: { tit");
  press('Tab');
  await shows('{ json: { title');
  // With -J, lines that the terminal had to wrap are joined again. Only Node's own help has such.
  const lines = screen('-J', '-S', '-')
    .split('\n')
    .map((line) => line.trimEnd());
  expect(lines.filter((line) => line.length > columns && !/^(?:\.|Press)/.test(line))).toEqual([]);
  expect(
    lines.filter((line) => /^(?:GET|POST|PUT|PATCH|DELETE) +\//.test(line)).length,
  ).toBeGreaterThan(1000);
});

test('in Node’s own REPL, a node prints as its help, and Tab offers its steps', async () => {
  const { screen, shows, press, type } = terminal(`NODE_REPL_HISTORY= '${process.execPath}'`);
  await shows(/^>/m);
  await type(
    `const app = (await import('pathto')).createApp({ a: '/users/{id}/profile' }); 'ready'`,
  );
  press('Enter');
  await shows(/^'ready'$/m);
  await type("const ann = app.users('ann'); ann");
  press('Enter');
  await shows('next:     .profile');
  await type('ann.');
  // Node lists the choices at the second Tab, and takes two that come at once for a paste.
  await expect.poll(() => press('Tab') || screen(), { timeout: 20_000 }).toContain('ann.profile');
  expect(screen()).not.toMatch(/Proxy|apply|bind/);
});

function withResolvers() {
  const result = {};
  result.promise = new Promise((resolve) => Object.assign(result, { resolve }));
  return result;
}

/** A REPL without discovery, at its first prompt. `enter` types a line and sends it. */
async function openRepl(origin, folder) {
  const repl = terminal(`${pathto} repl ${origin} --open`, folder);
  await repl.shows(/^>/m);
  return { ...repl, enter: (line) => repl.type(line).then(() => repl.press('Enter')) };
}

test.each([
  'for (let id = 0; id < 12; id++) await app.things(id).delete()',
  'for (let id = 0; id < 12; id++) await app.things(id).delete().catch(() => {})',
  'void (async () => { for (const id of [0, 1, 2, 3]) await app.things(id).delete() })()',
])('Ctrl+C aborts the request of %s, which sends no more', async (code) => {
  let isAborted = false;
  const onClose = () => {
    isAborted = true;
  };
  const server = await serve(({ url }, response) =>
    url === '/things/1' ? response.on('close', onClose) : { json: 'answered' },
  );
  const { enter, press, shows } = await openRepl(server.origin);
  await enter(code);
  await expect.poll(server.lines, { timeout: 20_000 }).toHaveLength(2);
  press('C-c');
  await expect.poll(() => isAborted, { timeout: 5000 }).toBe(true);
  // A retry would come within this wait.
  await enter('await new Promise((done) => setTimeout(done, 700)), await app.next.get()');
  await shows('answered');
  expect(server.lines()).toEqual(['DELETE /things/0', 'DELETE /things/1', 'GET /next']);
});

test('the history keeps no secret', async () => {
  const folder = folderWith();
  const { enter, shows } = await openRepl((await serve()).origin, folder);
  const kept = ['app.tokens', 'app.$with({ auth: process.env.KEY })', '40 + 2'];
  const secret = [
    "app = app.$with({ auth: 's3cret' })",
    'app.$with({ searchParams: { a: 1 }, timeout: 1000, retry: 0, strict: false,',
    'auth:',
    "'s3cret' + 1",
    '})',
    "const password = 's3cret'",
  ];
  for (const line of [kept[0], ...secret, ...kept.slice(1)]) await enter(line);
  await shows(/^42/m);
  await expect
    .poll(() =>
      readFileSync(join(folder, '.pathto_history'), 'utf8').match(
        /^(?!\/\/ Left out.*secret$).+/gm,
      ),
    )
    .toEqual(kept.toReversed());
});

test('with no description the REPL goes on open, and shows a screenful with exact ids', async () => {
  const item = '{"id":1234567890123456789,"name":"a name that is long enough to break the line"}';
  const headers = { 'content-type': 'application/json' };
  const server = await serve({ '/things': { body: `[${Array(200).fill(item)}]`, headers } });
  const { shows, type, press } = terminal(`${pathto} repl ${server.origin}`);
  await shows(/as with --open.*^>/ms);
  await type('await app.things.get()');
  press('Enter');
  await shows(/200 OK.*1234567890123456789.*more lines\. For all, type: await _\.json\(\)/s);
});

test('login shows no secret that is typed, and opens the browser', async () => {
  const authorizationCode = { authorizationUrl: '/authorize', tokenUrl: '/token' };
  const securitySchemes = {
    basic: { type: 'http', scheme: 'basic' },
    code: { type: 'oauth2', flows: { authorizationCode } },
  };
  const description = openApi({ '/me': { get: {} } }, { components: { securitySchemes } });
  const server = await serve({ '/openapi.json': { json: description }, '/me': {} });
  const folder = folderWith({ browser: '#!/bin/sh\necho "$1" > opened' });
  chmodSync(join(folder, 'browser'), 0o755);
  const logIn = `${pathto} login @api`;
  const { screen, shows, press, type } = terminal(
    `${pathto} profile add api ${server.origin}; ${logIn}; BROWSER=./browser ${logIn} --client-id cli`,
    folder,
  );
  await shows('Which one?');
  await type('2');
  press('Enter');
  await shows('Username:');
  press('ann', 'Enter', 'hunter2', 'Enter');
  await shows('Log in within 5 minutes');
  expect(screen()).toContain('Username: ann\nPassword:\nSaved the login');
  expect(screen()).not.toContain('hunter2');

  const read = (path) => readFileSync(join(folder, path), 'utf8');
  await expect.poll(() => read('opened')).toContain(`${server.origin}/authorize?`);
  expect(read('.local/share/pathto/secrets.json')).toContain('hunter2');
  expect(read('.config/pathto/profiles.json')).toContain(server.origin);
});

test('a long download that is redirected shows its progress', async () => {
  let finish;
  const server = await serve((_, response) => {
    response.writeHead(200, { 'content-length': 3e6 }).write(Buffer.alloc(1e6));
    finish = () => response.end(Buffer.alloc(2e6));
  });
  const folder = folderWith();
  const { screen, shows } = terminal(
    `${pathto} repl --open ${server.origin} -e 'app.get()' > out`,
    folder,
  );
  await shows('1.0 of 3.0 MB');
  finish();
  await shows('ended with 0');
  expect(screen()).toBe('ended with 0');
  expect(readFileSync(join(folder, 'out'))).toHaveLength(3e6);
});
