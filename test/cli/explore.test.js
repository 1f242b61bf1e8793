import { describe, expect, test } from 'vitest';
import { openApi } from '../../mocks/openapi.js';
import { pathto } from '../support/cli.js';
import { blog } from '../support/servers.js';

describe.concurrent('routes --search', () => {
  const search = (...words) =>
    pathto(['routes', '-', '--search', ...words], { input: JSON.stringify(openApi) });

  test.for([
    [['create article'], 'app.users(user_id).articles.post()  // Write an article'],
    [
      ['the', 'newest'],
      'app.users(user_id).articles.recent.get()  // List the two newest articles',
    ],
    [['remove articles'], 'app.users(user_id).articles(article_id).delete()  // Delete an article'],
  ])('%j', async ([words, first]) =>
    expect((await search(...words)).stdout.split('\n')[0]).toBe(first),
  );

  test('fails if nothing fits', async () => {
    expect(await search('zebra')).toEqual({
      code: 1,
      stdout: '',
      stderr: "pathto: No operation fits 'zebra'.\n",
    });
  });
});

test.each([
  ['app.users(1).path', '/users/1\n'],
  ["app.users('kata').profile.get()", '{"bio":"Reads"}'],
  ["(await app.users('kata').profile.get().json());", '{\n  "bio": "Reads"\n}\n'],
  [
    "app.users('dojo').articles.recent.$items()",
    '{"id":5,"title":"Paths from names"}\n{"id":4,"title":"One HEAD request"}\n',
  ],
])('repl -e %s', async (expression, stdout) => {
  expect(await pathto(['repl', await blog(), '-e', expression])).toEqual({
    code: 0,
    stdout,
    stderr: '',
  });
});

test.each([
  ["app.users('nobody').get()", '404'],
  ['app.users(', 'Unexpected'],
])('repl -e %s fails with 1', async (expression, message) => {
  expect(await pathto(['repl', await blog(), '-e', expression])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
