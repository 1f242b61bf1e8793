import { EventEmitter } from 'node:events';
import { inspect } from 'node:util';
import { pathTo, RouteError } from 'pathto';
import { expect, test, vi } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';

const api = pathTo('http://h.test', { headers: { authorization: 's3cret' }, fetch: vi.fn() });
const paths = { '/kv/put': { post: {} }, '/keys/{key}': { post: {} }, '/ping': { get: {} } };
const { app, lines } = recorded(openApi(paths));

test.each([
  ...['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'toString', 'toJSON'],
  ...['$child', '$with', '$match', '$pages', '$at', '$follow', '$links', '$items'],
  ...['$related', '$actions', '$act'],
])('a step from %s shows how to write the segment', (name) => {
  for (const next of ['post', '$items', 'path', 'word', 5]) {
    expect(() => api.kv[name][next]).toThrow(RouteError);
    expect(() => api.kv[name][next]).toThrow(`write kv('${name}')`);
    expect(() => app.keys[name][next]).toThrow(`write keys('${name}')`);
  }
});

test.each([
  [() => app.kv.put.post(), "write kv.$child('put')"],
  [() => api.kv.put('key').post(), "write kv('put')"],
  [() => api.kv.delete(5), "write kv('delete')"],
  [() => api.options.get(), "write node('options')"],
  [() => app.ping.get.json(), /is called as \.get\(…\)\.$/],
])('%s', (slip, message) => expect(slip).toThrow(message));

test('a verb is a function like any other', async () => {
  const { get } = app.ping;
  await Promise.all([get.call(null), get.apply(null, []), get.bind(null)(), vi.fn(get)()]);
  expect(lines()).toEqual(Array(4).fill('GET /ping'));
  expect([typeof get.name, get.length, get instanceof Function]).toEqual(['string', 1, true]);
  expect(await get).toBe(get);
  expect(JSON.stringify({ get })).toBe('{}');
  expect(new EventEmitter().on('a', get).listeners('a')).toEqual([get]);
  expect(vi.isMockFunction(get)).toBe(false);
  expect([get.mock, get.calls, get.restore]).toEqual([undefined, undefined, undefined]);
  expect(() => expect({ get }).toEqual({ get: app.ping.head })).toThrow(/to deeply equal/);
});

test.each([api.kv.put, api.kv.$items])('a method shows no credential to an inspector', (method) => {
  const deep = { showProxy: true, showHidden: true, depth: 9, getters: true, customInspect: false };
  expect(inspect(method) + inspect(method, deep)).not.toContain('s3cret');
});
