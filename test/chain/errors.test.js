import { PathToError, RouteError } from 'pathto';
import { expect, test } from 'vitest';
import { offline } from '../support/blog.js';
import { errorOf } from '../support/servers.js';

const { app, sent } = offline();
const { app: files, sent: sentFiles } = offline({
  file: 'http://h/files/{+path}',
  list: 'http://h/list{/parts*}',
  glued: 'http://h/raw{+path}',
  hosted: 'http://api.test{+path}',
  short: 'http://h/short/{id:2}',
});

async function expectRefusal(call, message) {
  const error = await errorOf(call);
  expect(error).toBeInstanceOf(RouteError);
  expect(error).toBeInstanceOf(PathToError);
  expect(error.message).toContain(message);
  expect([...sent, ...sentFiles]).toEqual([]);
}

test.each([
  [
    () => app.usres,
    "The application has no 'usres'. Did you mean 'users'? Choices: root, login, users, user",
  ],
  [
    () => app.users['dojo'].artcles,
    "Did you mean 'articles'? Choices: articles, profile, get, delete",
  ],
  [() => app.users['dojo'].gte(), "Did you mean 'get'?"],
  [() => app.user_article.get(), "missing the required params 'user_id', 'article_id'"],
  [() => app.user.uri, 'Pass { user_id: … }'],
  [() => app.users('dojo', 'json'), 'Optional params go by name, as in ({ format: … })'],
  [() => app.users({ id: 5 }).get(), "has no param 'id'"],
  [() => app.users({ fromat: 'json' }), "Did you mean 'format'?"],
  [() => app.users({ article_id: 5 }).get(), "no place for the param 'article_id'"],
  [() => app.users({ article_id: 5 })({ format: 'json' }).post(), 'Its member takes: user_id'],
  [() => files.hosted('.other.test/x').get(), "does not begin with '/'"],
  [() => files.hosted('@other.test/x').get(), "does not begin with '/'"],
  [() => app.users.get({ retry: Number.NaN }), 'retry must be'],
  [() => app.users.get({ retry: { methods: 'get' } }), 'retry must be'],
  [() => app.users.get({ signal: new AbortController() }), 'controller.signal'],
  [() => app.$with({ cookies: {} }), 'cookies must be'],
  [() => app.$with({ base: 'http://h/api#/x' }), 'no query or fragment'],
  [() => app.$with({ base: 'http://h/api?key=1' }), 'no query or fragment'],
  [() => app.users.list(), 'was called with nothing'],
  [() => app.users.delete(), 'does not allow DELETE, only GET, POST'],
  [() => app.login.head(), 'strict: false'],
  [() => app.users(2 ** 53).delete(), 'Pass a string or a bigint'],
  [() => app.users(NaN).delete(), 'is NaN'],
  [() => app.users(Promise.resolve(1)).delete(), 'Promise'],
  [
    () => app.users.post({ name: 'x' }),
    "no option 'name' here. A body goes in { json } or { body }",
  ],
  [() => app.users.post('text'), 'must be a plain object'],
  [() => app.users.post({ body: { a: 1 } }), 'An object goes in json'],
  [() => app.users.post({ json: new FormData() }), 'goes in body'],
  [() => app.users.post({ json: () => 1 }), 'cannot be written as JSON'],
  [() => app.users.post({ json: 1, body: '1' }), 'not both'],
  [() => app.users.get({ json: 1 }), 'A GET has no body'],
  [() => app.users.get({ hooks: {} }), 'Use middleware'],
  [() => app.users.get({ timeout: '5s' }), 'timeout must be milliseconds'],
  [() => app.users.get({ expectedStatus: '200' }), 'expectedStatus must be'],
  [() => app.users.get({ searchParams: { a: { b: Symbol() } } }), "searchParams: 'a'"],
  [() => app.users.get({ headers: { a: 'b\r\nx: y' } }), "The header 'a' cannot be sent"],
  [() => app.$with({ header: {} }), "Did you mean 'headers'?"],
])('%s', expectRefusal);

test.each([['..'], ['.'], [''], [undefined], [null], [[]], [['a', '..']], [['a', null]]])(
  'the value %j never turns a DELETE into another',
  async (value) => {
    await expectRefusal(() => app.users(value).delete(), "'user_id'");
    await expectRefusal(() => app.users({ user_id: value }).delete(), "'user_id'");
    await expectRefusal(() => app({ user_id: value }).user.delete(), "'user_id'");
    await expectRefusal(() => files.file(value).delete(), "'path'");
  },
);

test.each(['a/../b', '../a', 'a/.', 'a//b', '/a', 'a/'])(
  'nor does the multi-segment value %s',
  (value) => expectRefusal(() => files.file(value).delete(), "empty, '.' or '..'"),
);

test('nor does an optional or a shortened value', async () => {
  await expectRefusal(() => files.list({ parts: ['a', '..'] }).delete(), "'parts'");
  await expectRefusal(() => files.short('..x').delete(), "'id'");
  await expectRefusal(() => app.users('dojo', { format: '' }).delete(), "'format'");
});

test.each([[undefined], [null], [NaN], [{}], ['..'], ['']])(
  'the bracket key %s is refused',
  (key) => expectRefusal(() => app.users[key].delete(), 'Check where the value comes from'),
);

test('a multi-segment value keeps its slashes, and nothing else of it is syntax', () => {
  expect(files.file('a b/c?d#e/%2e%2e/\\').path).toBe('/files/a%20b/c%3Fd%23e/%252e%252e/%5C');
  expect(files.glued('/a/b').path).toBe('/raw/a/b');
  expect(files.hosted('/a/b').uri).toBe('http://api.test/a/b');
});

test('HEAD goes with GET, OPTIONS always, and strict: false lifts the check', async () => {
  const { app, sent } = offline();
  await app.users.head();
  await app.login.options();
  await app.$with({ strict: false }).users.delete();
  expect(sent).toEqual([
    'HEAD http://blog.test/users',
    'OPTIONS http://blog.test/login',
    'DELETE http://blog.test/users',
  ]);
});
