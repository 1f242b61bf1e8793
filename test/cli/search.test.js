import { expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { found } from '../support/search.js';

// Where order could decide, the wrong answer comes first.
const { app } = recorded(
  openApi(
    {
      '/shops/{shop}/cards': { get: { summary: 'List cards of a shop' }, post: {} },
      '/shops/{shop}': { delete: {}, post: {}, get: { operationId: 'shops/lookUp' } },
      '/shops/nearby': { get: {} },
      '/shops': { post: {}, get: { description: 'Gives every one, even those with no coupon.' } },
      '/posts/{id}': { get: {}, patch: {} },
      '/posts/{id}/starred': { get: {}, put: {} },
      '/posts': { get: {}, post: {} },
      '/coupons': { get: { deprecated: true } },
      '/v2/coupons': { get: {} },
      '/chat.send': { post: {} },
      '/chat.delete': { post: {} },
      '/orgs': { get: {} },
      '/invitations': { post: {} },
      '/tokens': { get: { operationId: 'listAPIKeys' } },
    },
    { servers: [{ url: 'https://h.test/api' }] },
  ),
);

test.each([
  ['a path, with its GET', '/shops/{shop}', 'GET /shops/{shop}'],
  ['a method and a path', 'delete /shops/{shop}', 'DELETE /shops/{shop}'],
  ['a path with other names', 'POST /shops/{id}/cards', 'POST /shops/{shop}/cards'],
  ['a path with values', 'shops/7', 'GET /shops/{shop}'],
  ['a literal before a param', '/shops/nearby', 'GET /shops/nearby'],
  ['a URL', 'https://h.test/api/shops/7?page=2', 'GET /shops/{shop}'],
  ['the words of a path that is not there', '/v9/orgs', 'GET /orgs'],
  ['an operation id', ' shops/lookUp ', 'GET /shops/{shop}'],
  ['the words of an id', 'key', 'GET /tokens'],
  ['a collection to list', 'list shop', 'GET /shops'],
  ['a collection for a plural', 'show shops', 'GET /shops'],
  ['an item for a singular', 'show shop', 'GET /shops/{shop}'],
  ['a collection to add to', 'how do I add a shop', 'POST /shops'],
  ['an item to change, even by POST', 'change shop', 'POST /shops/{shop}'],
  ['a method for a verb that comes last', 'shop remove', 'DELETE /shops/{shop}'],
  ['a verb in the path', 'remove chat', 'POST /chat.delete'],
  ['a change for an unknown verb', 'star a post', 'PUT /posts/{id}/starred'],
  ['a noun that is also a verb', 'create post', 'POST /posts'],
  ['a GET for no verb', 'shops', 'GET /shops'],
  ['what has all the words', 'add card to shop', 'POST /shops/{shop}/cards'],
  ['another form of a word', 'invite', 'POST /invitations'],
  ['the start of a word', 'near', 'GET /shops/nearby'],
  ['a synonym', 'organizations', 'GET /orgs'],
  ['prose, if nothing else fits', 'every', 'GET /shops'],
  ['a path before prose, and before what is deprecated', 'coupons', 'GET /v2/coupons'],
])('search puts first %s', (_, text, route) => expect(found(app, text)[0]).toBe(route));

test('a verb alone gives what does it', () => {
  expect(found(app, 'remove').sort()).toEqual(['DELETE /shops/{shop}', 'POST /chat.delete']);
});

test('what is deprecated is still listed', () => {
  expect(found(app, 'coupons')).toContain('GET /coupons');
});

test.each(['', '?', 'list zebras', 'constructor', '/%zz/{', 'http://['])(
  'nothing fits %j',
  (text) => expect(found(app, text)).toEqual([]),
);
