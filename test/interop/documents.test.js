import { readFileSync } from 'node:fs';
import { createApp, parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { offline } from '../support/blog.js';
import { recorded } from '../support/openapi.js';
import { directoryFile, exampleFiles, githubFile } from './documents.js';

const verbs = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];

/** Walks the chain as a person would write it: a name for each literal, a value for each variable. */
function walk(app, path) {
  let node = app;
  for (const segment of path.split('/').filter(Boolean)) {
    if (!/^\{[^{}]+\}$/.test(segment)) node = node.$child(segment);
    for (const [name] of segment.matchAll(/(?<=\{)[^}]+/g)) node = node(`v-${name}`);
  }
  return node;
}

test.each([githubFile, githubFile.replace('.json', '.deref.json')])(
  'every operation of %s is reached',
  async (file) => {
    const text = readFileSync(file, 'utf8');
    const { app, sent } = offline(await parseDescription(text));
    const expected = [];
    for (const [path, item] of Object.entries(JSON.parse(text).paths)) {
      for (const verb of verbs.filter((name) => item[name])) {
        const origin = item[verb].servers?.[0].url ?? 'https://api.github.com';
        expected.push(`${verb.toUpperCase()} ${origin}${path.replace(/\{([^}]+)\}/g, 'v-$1')}`);
        await walk(app, path)[verb]();
      }
    }
    expect(expected.length).toBeGreaterThan(1200);
    expect(sent).toEqual(expected);
  },
);

test('GitHub reads as it should', async () => {
  const gh = createApp(await parseDescription(readFileSync(githubFile)));
  expect(gh.repos('o', 'r').issues(1).comments({ per_page: 5 }).uri).toBe(
    'https://api.github.com/repos/o/r/issues/1/comments?per_page=5',
  );
  expect(gh.users('x').repos.path).toBe('/users/x/repos');
  expect(gh.repos('o', 'r').contents('src/a b.ts').path).toBe('/repos/o/r/contents/src/a%20b.ts');
  expect(gh['repos/get']({ owner: 'o', repo: 'r' }).path).toBe('/repos/o/r');
});

test('there are examples', () => expect(exampleFiles.length).toBeGreaterThan(100));

test.each(exampleFiles)('%s loads, with every operation', async (file) => {
  const templates = await parseDescription(readFileSync(file));
  const text = readFileSync(file, 'utf8');
  const { paths = {} } = file.endsWith('.json')
    ? JSON.parse(text)
    : (await import('js-yaml')).load(text);
  const shapeOf = (path) => path.replace(/\{[?&].*|#.*/, '').replace(/\{[^}]*\}/g, '{}');
  const read = templates
    .all()
    .flatMap(({ methods, pathTemplate }) =>
      methods.map((method) => `${method} ${shapeOf(pathTemplate)}`),
    );
  const described = Object.entries(paths).flatMap(([path, item]) =>
    verbs.filter((verb) => item[verb]).map((verb) => `${verb.toUpperCase()} ${shapeOf(path)}`),
  );
  expect(read).toEqual(expect.arrayContaining(described));
});

test('a customer is created as Stripe describes it', async () => {
  const { app, requests } = recorded(
    await parseDescription(readFileSync(directoryFile('stripe.com'))),
    { auth: 'sk_test' },
  );
  await app.v1.customers.post({ form: { metadata: { plan: 'gold' }, preferred_locales: ['de'] } });
  expect(requests[0].headers.get('authorization')).toBe('Bearer sk_test');
  expect(decodeURIComponent(await requests[0].text())).toBe(
    'metadata[plan]=gold&preferred_locales[0]=de',
  );
});
