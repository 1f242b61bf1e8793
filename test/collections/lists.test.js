// Which list of a page is its items, and what a page without one means.
import { RouteError } from 'pathto';
import { describe, test } from 'vitest';
import { answering, play, rows, scenarios } from './scenarios.js';

const items = rows(1, 2);
const others = rows(8);
const only = (body) => ({ pages: { '/a': body } });
const listOf = (schema) => ({ type: 'array', items: schema });

describe('the items', () => {
  test.each(
    'results data items value features collections member hydra:member entities records content values hits result entry entries'.split(
      ' ',
    ),
  )('are %s, beside another list', (name) => play({ ...only({ others, [name]: items }), items }));

  test.each(['data', 'Result', 'results', 'response', 'hits', 'd'])(
    'are the only list in the wrapper %s',
    (name) => play({ ...only({ status: 'ok', [name]: { users: items } }), items }),
  );

  test.each([
    ['beside links', { users: items, _links: others, link: others }],
    ['beside words', { users: items, tags: ['x'] }],
    ['in a list whose name ends like links', { backlinks: items }],
    ['in a list whose name begins like class', { classes: items }],
    ['in the only object', { team: { users: items } }],
    ['in an object that mentions paging', { ok: true, team: { users: items, total: 2 } }],
    ['in an object, on a page that mentions paging', { total: 2, team: { users: items } }],
    ['in an object, by a usual name', { ok: true, team: { items } }],
    ['in an object in an object, by a usual name', { ok: true, team: { roster: { items } } }],
    ['three objects deep', { data: { org: { team: { users: items } } } }],
    ['in _embedded, beside another list', { others, _embedded: { users: items } }],
    [
      'in _embedded, beside words with a usual name',
      { values: ['x'], _embedded: { users: items } },
    ],
    ['beside a list deep in _embedded', { users: items, _embedded: { owner: { items: others } } }],
  ])('are found %s', (_, body) => play({ ...only(body), items }));

  scenarios({
    'are not guessed beside an empty list that may as well be them': {
      ...only({ users: items, teams: [] }),
      error: 'has several lists: users, teams',
    },
    'are none in a 204': { ...only(() => new Response(null, { status: 204 })), items: [] },
    'may be words': { ...only({ names: ['x'] }), items: ['x'] },
    'may be words with a usual name': {
      ...only({ data: ['x'], facets: others, tags: ['y'] }),
      items: ['x'],
    },
    'may be none, beside facets': { ...only({ data: [], facets: others }), items: [] },
    "may be HAL's one object": {
      ...only({ page: {}, _embedded: { user: { id: 1 } } }),
      items: rows(1),
    },
    "may be Hydra's one member": {
      ...only({ '@id': '/a', owner: {}, member: { id: 1 } }),
      items: rows(1),
    },
    "may be Hydra's one prefixed member": {
      ...only({ 'hydra:member': { id: 1 } }),
      items: rows(1),
    },
    'stay where the first page had them': {
      pages: {
        '/a': { users: rows(1), next: '?at=1' },
        '/a?at=1': { users: rows(2), data: others },
      },
      items,
    },
    'stay there after a page that left them out': {
      pages: {
        '/a': { users: rows(1), next: '?at=1' },
        '/a?at=1': { regions: ['eu'], next: '?at=2' },
        '/a?at=2': { users: rows(2), others },
      },
      items,
    },
    'may move on a later page': {
      pages: { '/a': { users: rows(1), next: '?at=1' }, '/a?at=1': { admins: rows(2) } },
      items,
    },
  });

  test.each([
    ["one resource, whose author's tags are a list", { title: 'Dune', author: { tags: others } }],
    ['one resource with a subtotal', { subtotal: 5, buyer: { tags: others } }],
    ['a member outside Hydra', { role: 'admin', member: { id: 1 } }],
    ['a membership in JSON-LD', { '@id': '/a', membership: { id: 1 }, teammember: { id: 1 } }],
    ['two objects in _embedded', { _embedded: { owner: { id: 1 }, team: { id: 2 } } }],
    ['a list that is four objects deep', { a: { b: { c: { d: { users: items } } } } }],
  ])('are not guessed in %s', (_, body) => play({ ...only(body), error: 'has no list' }));
});

describe('the described items', () => {
  const objects = listOf({ type: 'object' });
  const links = listOf({ properties: { href: {} } });

  test.each([
    [
      'are objects, beside words',
      { users: objects, tags: listOf({ type: 'string' }) },
      { users: items, others },
    ],
    [
      'may have no type',
      { users: listOf({}), tags: listOf({ type: 'string' }) },
      { users: items, others },
    ],
    [
      'may be in a wrapper',
      { data: { properties: { users: objects } }, result: {} },
      { data: { users: items, others } },
    ],
    [
      'are not in a wrapper without fields',
      { data: {}, result: { properties: { users: objects } } },
      { result: { users: items, others } },
    ],
    ['may be actions, beside links', { actions: objects, links, name: {} }, { actions: items }],
  ])('%s', (_, properties, body) =>
    play({ ...only(body), operation: answering(properties), items }),
  );

  scenarios({
    'may be words, and be left out': {
      ...only({ region: 'eu' }),
      operation: answering({ names: listOf({ type: 'string' }) }),
      items: [],
    },
    'are not a map of members': {
      ...only({ members: { ann: {} } }),
      operation: answering({ members: objects }),
      error: 'has no list',
    },
    'are not the first of two lists': {
      ...only({ users: items, teams: others }),
      operation: answering({ users: objects, teams: objects }),
      error: 'has several lists: users, teams',
    },
  });
});

describe('a page without a list', () => {
  test.each([
    null,
    { kind: 'drive#fileList', etag: 'x' },
    { '@odata.context': '/$metadata' },
    {
      meta: { took: 1 },
      _meta: { took: 1 },
      links: { self: '/a' },
      _links: { self: { href: '/a' } },
    },
    { links: [{ href: '/a' }, { relation: 'self' }] },
    { users: null },
    { page_of_users: 1, paging_state: 'done' },
    { limit: 20, offset: 0 },
    { max_id: 0, item_limit: 5 },
    { resourceType: 'Bundle', id: 'b1', type: 'searchset' },
  ])('is empty: %j', (body) => play({ ...only(body), items: [] }));

  test.each([
    'text',
    { id: 7 },
    { limit: 20, name: 'x' },
    { credit_limit: 20 },
    { success: true, data: 'x' },
    { name: 'x', data: null },
    { links: [{ href: '/a' }, { id: 1 }] },
    { unkind: 'x' },
    { kindness: 'x' },
  ])('is an error: %j', (body) => play({ ...only(body), error: 'has no list' }));

  const later = (body) => ({
    pages: { '/a': { data: { users: items }, next: '?at=2' }, '/a?at=2': body },
    items,
  });

  test.each([
    { data: { took: 1 } },
    { data: { users: {} } },
    { data: { users: null } },
    { message: 'OK' },
    { message: 'No more users found' },
    { message: 'Nothing here', total: 0 },
    { message: 5 },
  ])('after the first is empty: %j', (body) => play(later(body)));

  test.each([
    [{ data: 'Unavailable' }, 'has no list among its fields [data]'],
    [{ data: { users: 'Unavailable' } }, 'has no list'],
    [{ data: { cats: others, dogs: others } }, 'has several lists: data.cats, data.dogs'],
    [{ detail: 'Token expired' }, 'and says: Token expired'],
    [{ message: 5, reason: 'Busy' }, 'and says: Busy'],
  ])('after the first is an error: %j', (body, error) => play({ ...later(body), error }));
});

describe('an empty list with the status 200', () => {
  test.each([
    [{ error: true, message: 'Busy' }, 'true: Busy'],
    [{ ok: false }, 'it gives no reason'],
    [{ success: false, message: 'Busy' }, 'Busy'],
    [{ status: 'FAILED', msg: 'Busy' }, 'Busy'],
    [{ error: 'denied', error_description: 'Expired' }, 'denied: Expired'],
    [{ error: { code: 7, hint: null } }, '{"code":7,"hint":null}'],
    [{ errors: ['One', 'Two'] }, 'One: Two'],
  ])('is an error beside %j', (fields, reason) =>
    play({
      ...only({ data: [], ...fields }),
      error: `has no items, and reports an error: ${reason}`,
    }),
  );

  test.each([
    { error: null },
    { errors: [] },
    { error: { code: 0, text: '' } },
    { status: 'no_error' },
    { ok: true, success: true },
  ])('is empty beside %j', (fields) => play({ ...only({ data: [], ...fields }), items: [] }));

  scenarios({
    "is not GraphQL's partial result, which has items beside errors": {
      ...only({ data: items, errors: [{ message: 'One field failed' }] }),
      items,
    },
  });
});

describe('the option items', () => {
  const ids = ({ data }) => data.users.map(({ id }) => id);

  scenarios({
    'may join several lists': {
      ...only({ cats: rows(1), dogs: rows(2) }),
      options: { items: ({ cats, dogs }) => [...cats, ...dogs] },
      items,
    },
    'is not given what overlaps the page before': {
      params: ['startIndex'],
      options: { items: ids },
      pages: {
        '/a': { data: { users: rows(1, 2) } },
        '/a?startIndex=2': { data: { users: rows(2, 3) } },
        '/a?startIndex=4': { data: { users: [] } },
      },
      items: [1, 2, 3],
    },
    'must give a list': {
      ...only({}),
      options: { items: ({ users }) => users },
      type: RouteError,
      error: 'items must give a list, but gave',
    },
    'that gives no list mentions the error of the page': {
      ...only({ error: 'denied' }),
      options: { items: ({ users }) => users },
      type: RouteError,
      error: 'The page reports an error',
    },
  });
});

test.each(['data', 'items', 'results'])('an empty %s is believed beside any other list', (name) =>
  play({ ...only({ [name]: [], brands: others }), items: [] }),
);

describe('the error for a page without a clear list shows', () =>
  scenarios({
    'a list whose name is passed over': {
      ...only({ name: 'a', actions: items }),
      error: "{ items: 'actions' }",
    },
    'a map of items': {
      ...only({ name: 'a', users: { ada: { id: 1 } } }),
      error: '{ items: (body) => Object.values(body.users ?? {}) }',
    },
    'how to allow for an omitted list': {
      ...only({ result: { cats: items } }),
      options: { items: 'result.dogs' },
      error: "(body) => body.result.dogs ?? [] }. It has these lists:\n  { items: 'result.cats' }",
    },
  }));

test('the signs beside the list that a function gives are read', () =>
  play({
    ...only({ a: { list: items, total: 9, id: 1 }, b: { list: others } }),
    options: { items: (body) => body.a.list },
    error: 'counts 9 items',
  }));
