import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { createApp, pathTo } from 'pathto';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { curlOf } from '../../src/cli/wire/curl.js';
import { processSteps } from '../../src/http/way.js';
import { execute, folderWith, pathto } from '../support/cli.js';
import { openApi } from '../support/openapi.js';
import { serve } from '../support/servers.js';

/** What each client says of itself and of its connection. */
const ownHeaders = [
  'user-agent',
  'connection',
  'accept-encoding',
  'accept-language',
  'sec-fetch-mode',
  'expect',
];

/** A recorded request, without what may differ: those headers, and a boundary. */
function comparable({ method, url, headers: all, bytes }) {
  const headers = { ...all };
  for (const name of ownHeaders) delete headers[name];
  const body = bytes.toString('latin1');
  const boundary = /boundary=(.+)/.exec(headers['content-type'])?.[1];
  if (!boundary) return { method, url, headers, body };
  headers['content-type'] = headers['content-type'].replace(boundary, 'BOUNDARY');
  headers['content-length'] = Number(headers['content-length']) === bytes.length;
  return { method, url, headers, body: body.replaceAll(boundary, 'BOUNDARY').trimEnd() };
}

/**
 * Gives a function that sends a request by pathto, and then by the line that is printed for it, with
 * these variables. It checks that the server got the same twice, and gives the line.
 */
async function comparer(makeApp = pathTo) {
  const { origin, requests } = await serve();
  const temporary = folderWith();
  let line;
  processSteps.push(async (call, next) => {
    line = await curlOf(call);
    return next(call);
  });
  onTestFinished(() => {
    processSteps.pop();
    vi.unstubAllEnvs();
  });

  return async (send, variables = {}) => {
    await send(makeApp(origin));
    expect(line).toMatch(/^\P{Cc}+$/u);
    const named = new Set(line.match(/(?<="\$)PATHTO_\w+/g));
    expect([...named].sort()).toEqual(Object.keys(variables).sort());
    const env = { PATH: process.env.PATH, TMPDIR: temporary, ...variables };
    const { code, stderr } = await execute('sh', [], { input: line, env });
    expect(code, stderr).toBe(0);
    const [own, byCurl] = requests.splice(0).map(comparable);
    expect(byCurl, line).toEqual(own);
    expect(readdirSync(temporary)).toEqual([]);
    return line;
  };
}

const post = (options) => (app) => app.a.post(options);
const typed = (type, body) => ({ body, headers: { 'content-type': type } });
const file = (name, content = 'text', type = '') => new File([content], name, { type });
const hook = 'https://ci.test/hook?job=1&token=abc';

describe('the line sends the same as pathto', () => {
  test.each(
    Object.entries({
      'a URL in JSON': { json: { url: hook, active: false } },
      'text that looks like a field': { json: ['"password":"a"', 'password', 'a=1&secret=2'] },
      'settings about secrets': {
        json: { password_length: 8, secret_scanning: { status: 'on' }, token: null, secret: '' },
      },
      'big numbers': { json: { id: 12345678901234567890n } },
      'JSON as it was written': typed('application/ld+json', '{ "a": 1.10,\n"a": 1e400 }\n'),
      'broken JSON': typed('application/json', '}{"a": "b'),
      'a form with a URL': { form: { url: hook, 'a b': ['é', '@c'] } },
      'prose with pairs': { body: 'see a=1&token=abc and "password": "x"' },
      'pairs that are said to be text': typed('text/plain', 'a=1&token=abc'),
      'a body that begins with @': { body: '@package.json' },
      'every byte': { body: Uint8Array.from({ length: 256 }, (_, byte) => byte) },
      'a long body': { body: 'é'.repeat(100_000) },
      'no body': {},
      'an empty text': { body: '' },
      'no bytes': { body: new Uint8Array() },
      'an empty form': { form: {} },
      'an empty FormData': { body: new FormData() },
      'odd headers': { headers: { a: 'é\tb', b: '', c: "'$HOME", host: 'other.test' } },
      'a name that -F cannot write': { form: { 'a=b': file('c') } },
      'a type that -F cannot write': { form: { a: file('b', 'c', 'a/b;filename=x,y') } },
    }),
  )('%s', async (_, options) => {
    await (await comparer())(post(options));
  });

  test('a URL with brackets and braces', async () => {
    const compare = await comparer((origin) => pathTo(`${origin}/a[1-3]?b[]={c,d}`));
    expect(await compare((app) => app.post())).toContain('/a[1-3]');
  });

  test('a file that is named as standard input is', async () => {
    const compare = await comparer();
    await compare(post({ form: { file: file('-') } }));
    const folder = folderWith({ '-': 'text' });
    const { stdout } = await pathto(
      [
        'repl',
        (await serve()).origin,
        '--open',
        '--dry-run',
        '-e',
        `app.post({ form: { a: new File(['text'], '-') } })`,
      ],
      { cwd: folder },
    );
    expect(stdout).toMatch(/^printf 'text' \| curl /);
  });

  test('a file without a type, for which curl would guess one', async () => {
    const head = 'Content-Disposition: form-data; name="a"; filename="b.png"';
    const type = 'multipart/form-data; boundary=xyz';
    const body = new Blob([`--xyz\r\n${head}\r\n\r\nc\r\n--xyz--`], { type });
    await (await comparer())(post({ body }));
  });

  test.each(['put', 'patch', 'delete'])('%s without a body', async (verb) => {
    await (await comparer())((app) => app.a[verb]());
  });

  test.each(
    Object.entries({
      'text that -F would read': { a: '@package.json', b: '<package.json', c: 'd;type=e/f' },
      'spaces, quotes and lines': { a: ' b ', c: '"d"', e: 'f\ng', h: 'i\n', j: '\0', k: '' },
      'a long text': { a: 'b'.repeat(200_000) },
      'odd file names': { a: ['b"c', 'd,e', 'f;g', 'h\\', ' é\n', '-', 'i/j'].map((n) => file(n)) },
      'an empty file': { file: file('empty', '') },
      'bytes, and a type': { a: new Uint8Array([0, 255]), b: file('c', 'd', 'a/b; charset=utf-8') },
      'a file that differs from the one of its name': { file: file('package.json') },
    }),
  )('with -F: %s', async (_, fields) => {
    const line = await (await comparer())(post({ form: { file: file('a.txt'), ...fields } }));
    expect(line).toContain(" -F 'file=@");
  });

  const pieces = [...'\'"\\$`%@<;,=&-: \n\r\0é\u2028😀{}[]a1', '$(id)', '&token=', '%22'];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
  const name = text.filter((given) => given !== '' && !given.includes('token'));
  const fields = (value) => fc.dictionary(name, value, { minKeys: 1, maxKeys: 3 });
  const anyFile = fc.tuple(text, fc.uint8Array()).map((args) => file(...args));

  test.each([
    ['JSON', fc.record({ json: fields(fc.oneof(text, fc.bigInt(), fields(fc.array(text)))) })],
    ['form', fc.record({ form: fields(text) })],
    ['multipart form', fc.record({ form: fields(fc.oneof(text, anyFile)) })],
    ['text', text.map((body) => typed('text/plain', body))],
  ])('any %s', async (_, options) => {
    const compare = await comparer();
    const property = fc.asyncProperty(options, async (given) => {
      await compare(post(given));
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 30) });
  });
});

describe('a file of a form', () => {
  test('is read from the disk, if its name leads to the same bytes', async () => {
    const odd = 'a "b", c;d.txt';
    const folder = relative('.', folderWith({ [odd]: 'on disk', 'e.txt': 'other' }));
    const form = { a: file(join(folder, odd), 'on disk'), b: file(join(folder, 'e.txt'), 'fresh') };
    const line = await (await comparer())(post({ form }));
    expect(line).not.toContain('on disk');
  });

  test('is asked for, if it is large or secret', async () => {
    const large = 'a'.repeat(1024 * 1024 + 1);
    const folder = folderWith({ 'b,c': large, key: 's3cret' });
    const form = { a: file('a.bin', large), private_key: file('id.pem', 's3cret') };
    const paths = { PATHTO_FILE: join(folder, 'b,c'), PATHTO_FILE_2: join(folder, 'key') };
    await (await comparer())(post({ form }), paths);
  });

  test('is printed by the command as one would write it', async () => {
    const { origin, requests } = await serve();
    const photo = "new File([fs.readFileSync('me.png')], 'me.png', { type: 'image/png' })";
    const call = `app.post({ form: { title: 'Me', by: '@dojo', photo: ${photo} } }).text()`;
    const { stdout } = await pathto(['repl', origin, '--open', '--dry-run', '-e', call], {
      cwd: folderWith({ 'me.png': 'pixels' }),
    });
    expect(stdout).toContain(
      ` -F 'title=Me' --form-string 'by=@dojo' -F 'photo=@me.png;type=image/png'\n`,
    );
    expect(requests).toEqual([]);
  });
});

describe('a variable stands for a secret, and for nothing around it', () => {
  const password = { PATHTO_PASSWORD: 's3cret' };
  const handWritten = (head) =>
    typed('multipart/form-data; boundary="b"', `--b\r\n${head}\r\n\r\ns3cret\r\n--b--`);

  test.each([
    [{ json: { a: [{ b: 1 }, { password: 's3cret' }], c: 'd' } }, password],
    [{ json: { password: 's3"c\\ret&a=é' } }, { PATHTO_PASSWORD: 's3\\"c\\\\ret&a=é' }],
    [{ json: { password: 1234 } }, { PATHTO_PASSWORD: '1234' }],
    [{ json: { password: ['s3cret', 's3cret'], a: 'b' } }, password],
    [{ json: { credentials: { pin: 's3cret' }, a: 'b' } }, { PATHTO_PIN: 's3cret' }],
    [typed('application/vnd.api+json', '{"pass\\u0077ord" :\n"s3cret"}'), password],
    [typed('application/json', '{"password":"s3cret",'), password],
    [typed('application/x-ndjson', '{"a":"b"}\n{"password":"s3cret"}\n'), password],
    [
      typed(
        'application/json-patch+json',
        '[{"value":"a","path":"/name"},{"value":"s3cret","path":"/user/password"}]',
      ),
      password,
    ],
    [{ body: '{"password":"s3cret"}' }, password],
    [typed('application/x-www-form-urlencoded', '{"password":"s3cret"}'), password],
    [{ body: 'user=a&password=s3cret' }, password],
    [{ form: { user: { token: 's3 cret', a: 'b' } } }, { PATHTO_TOKEN: 's3+cret' }],
    [{ searchParams: { 'user[api_key]': 's3cret' } }, { PATHTO_USER_API_KEY: 's3cret' }],
    [{ form: { password: '@s3;cret', a: file('b') } }, { PATHTO_PASSWORD: '@s3;cret' }],
    [{ form: { meta: '{"password":"s3cret"}', a: file('b') } }, password],
    [{ form: { a: file('b', '{"password":"s3cret"}', 'application/json') } }, password],
    [{ form: { password: 's3cret', 'a=b': file('c') } }, password],
    [handWritten('content-disposition: form-data; name=password'), password],
    [typed('text/xml', '<a b=">"><password>s3cret</password><token/>c</a>'), password],
    [typed('application/soap+xml', "<a password='s3cret' b='c'/>"), password],
    [
      typed('text/xml', '<password>\n<![CDATA[s3<cret]]></password>'),
      { PATHTO_PASSWORD: 's3<cret' },
    ],
  ])('%j', async (options, variables) => {
    const line = await (await comparer())(post(options), variables);
    expect(line).not.toMatch(/s3|cret/);
  });

  test('in a part that is described as JSON', async () => {
    const form = { schema: {}, encoding: { meta: { contentType: 'application/json' } } };
    const requestBody = { content: { 'multipart/form-data': form } };
    const description = openApi({ '/a': { post: { requestBody } } });
    const compare = await comparer((base) => createApp(description, { base }));
    const plain = await compare(post({ form: { meta: { a: '";\\' } } }));
    expect(plain).toMatch(/^curl .* -F 'meta=".*";type=application\/json'$/);
    await compare(post({ form: { meta: { password: 'a"b' } } }), { PATHTO_PASSWORD: 'a\\"b' });
  });

  test.each([
    ['s3cret', { json: { s3cret: 'is s3cret.' } }],
    ['s3cret', { body: Buffer.from('\xff s3cret', 'latin1') }],
    ['s3cret', { form: { a: file('s3cret.txt', 's3cret') } }],
    ['s3"cret', { json: { a: 'is s3"cret.' } }, { PATHTO_SECRET: 's3\\"cret' }],
    ['s3 cret!', { form: { a: 'is s3 cret!' } }, { PATHTO_SECRET: 's3+cret%21' }],
    ['314159', { json: { a: 314159 } }],
  ])('PATHTO_AUTH=%s, repeated in %j', async (auth, options, variables) => {
    const compare = await comparer((origin) => pathTo(origin, { auth }));
    vi.stubEnv('PATHTO_AUTH', auth);
    const line = await compare(post(options), { PATHTO_AUTH: auth, ...variables });
    expect(line).not.toMatch(/s3|314159/);
  });

  test('the password of a login, under any name', async () => {
    const auth = { username: 'dojo', password: 's3crét' };
    const compare = await comparer((origin) => pathTo(origin, { auth }));
    await compare(post({ json: { user: 'dojo', old: 's3crét' } }), {
      PATHTO_AUTHORIZATION: Buffer.from('dojo:s3crét').toString('base64'),
      PATHTO_SECRET: 's3crét',
    });
  });
});

test('--verbose shows no secret of a body, or of a query in any spelling', async () => {
  const { origin } = await serve();
  const query = "{ 'user[api_key]': 's3c', next: 'to s3/cret' }";
  const call = `app.a(${query}).post({ json: { password: 's3c' } })`;
  const { stderr } = await pathto(['repl', origin, '--open', '--verbose', '-e', call], {
    env: { ...process.env, PATHTO_AUTH: 's3/cret' },
  });
  expect(stderr).toContain('=$PATHTO_USER_API_KEY&next=to%20$PATHTO_SECRET');
  expect(stderr).not.toContain('s3');
});
