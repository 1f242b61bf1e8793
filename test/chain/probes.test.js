import assert from 'node:assert';
import { format, inspect } from 'node:util';
import { createApp } from 'pathto';
import { describe, expect, test } from 'vitest';
import { offline } from '../support/blog.js';

const { app, sent } = offline(undefined, {
  headers: { authorization: 'Bearer s3cret' },
  searchParams: { k: 's3cret' },
});

describe.each([
  ['the root', () => app],
  ['a collection', () => app.users],
  ['a member', () => app.users['dojo']],
  ['a leaf', () => app.users['dojo'].profile],
  ['a node with missing params', () => app.user_article],
  ['a node with a bad inherited value', () => app({ user_id: '..' }).user],
])('%s', (_, make) => {
  const node = make();

  test('can be awaited', async () => {
    expect((await node) === node).toBe(true);
    expect(sent).toEqual([]);
  });

  test('reads every probe as undefined', () => {
    const probes = [
      'then',
      'catch',
      'constructor',
      '__proto__',
      'prototype',
      '$$typeof',
      'asymmetricMatch',
      'nodeType',
      '_isMockFunction',
      '__v_isRef',
      '__esModule',
      '@@__IMMUTABLE_ITERABLE__@@',
    ];
    for (const probe of [...probes, Symbol.iterator, Symbol.toStringTag])
      expect(node[probe]).toBeUndefined();
  });

  test('can be compared', () => {
    expect({ node }).toEqual({ node });
    expect({ node }).toStrictEqual({ node });
    expect(node).not.toEqual(app.login);
    expect(() => expect(node).toEqual({ a: 1 })).toThrow(/to deeply equal/);
    expect(() => expect([node]).toContainEqual(app.login)).toThrow(/to deep equally contain/);
    expect(() => assert.deepStrictEqual(node, app.login)).toThrow(assert.AssertionError);
    expect(sent).toEqual([]);
  });

  test('can be snapshotted', () => {
    expect({ node }).toMatchSnapshot();
  });

  test('shows no credential to any inspector', () => {
    const deep = { showProxy: true, showHidden: true, depth: 9, getters: true };
    const views = [
      inspect(node),
      inspect(node, deep),
      inspect(node, { ...deep, customInspect: false }),
      format('%o %j', node, node),
      `${node}`,
    ];
    expect(views.join()).not.toContain('s3cret');
  });
});

test('console.log shows the address, the methods and where to go next', () => {
  expect(inspect(app.users('dojo').articles)).toBe(
    [
      '[user_articles] http://blog.test/users/dojo/articles',
      '  methods:  GET, POST',
      '  optional: format, page',
      '  next:     (article_id), .recent',
    ].join('\n'),
  );
  expect(inspect(app.user)).toContain('needs:    user_id');
  expect(inspect(createApp({ a: '/x/get', b: '/x/a-b' }).x)).toContain(".$child('get'), ['a-b']");
});

test('console.log hides credentials in the address itself', () => {
  const { a } = createApp(
    { a: 'http://me:s3cret@h/a{?api_key,author}' },
    { params: { api_key: 's3cret', author: 1 } },
  );
  expect(inspect(createApp({ b: '/bot{token}/me' }).b('s3cret'))).not.toContain('s3cret');
  expect(inspect(a)).toBe('[a] http://h/a?api_key=…&author=1');
});

test('a described child may have a probe’s name', () => {
  expect(createApp({ x: '/a/inspect' }).a.inspect.path).toBe('/a/inspect');
});

test('a node has the same methods each time, and those of any object', () => {
  const { users } = offline().app;
  expect(users.get).toBe(users.get);
  expect(users.$with).toBe(users.$with);
  expect(users.valueOf()).toBe(users);
  // biome-ignore lint/suspicious/noPrototypeBuiltins: libraries call it so
  expect(users.hasOwnProperty('id')).toBe(false);
});
