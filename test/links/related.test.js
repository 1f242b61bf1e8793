import { setImmediate } from 'node:timers/promises';
import { HTTPError, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/servers.js';
import { site, typed } from './site.js';

const href = (address) => ({ href: address });
const hal = (n) => ({ n, _links: { self: href(`/r/${n}`) } });
const resources = Object.fromEntries([1, 2, 3].map((n) => [`/r/${n}`, { n, isFetched: true }]));

/** What /a has as a rel, as 'copy 1' or 'fetched 1' for each resource. */
async function read(body, rel, answers, options) {
  const { api } = site({ '/a': body, ...resources, ...answers });
  const all = await api.a.$related(rel, options).toArray();
  return all.map((item) => {
    const { n, isFetched } = item.properties ?? item.attributes ?? item;
    return `${isFetched ? 'fetched' : 'copy'} ${n}`;
  });
}

const links = (...numbers) => numbers.map((n) => href(`/r/${n}`));

test.each([
  ['HAL, only embedded', { _embedded: { x: [hal(1), { n: 2 }] } }, ['copy 1', 'copy 2']],
  ['HAL, one embedded object', { _embedded: { x: hal(1) } }, ['copy 1']],
  ['HAL, only linked', { _links: { x: links(2, 1) } }, ['fetched 2', 'fetched 1']],
  [
    'HAL, partly embedded',
    { _links: { x: links(1, 2, 3) }, _embedded: { x: [hal(2)] } },
    ['fetched 1', 'copy 2', 'fetched 3'],
  ],
  [
    'HAL, embedded under another rel',
    { _links: { x: links(1)[0] }, _embedded: { y: hal(1) } },
    ['copy 1'],
  ],
  [
    'HAL, one linked and another embedded',
    { _links: { x: links(1) }, _embedded: { x: [hal(2)] } },
    ['fetched 1', 'copy 2'],
  ],
  [
    'HAL, copies that cannot be told apart',
    { _links: { x: links(1, 2) }, _embedded: { x: [{ n: 2 }] } },
    ['fetched 1', 'fetched 2'],
  ],
  [
    "Spring's link to an association",
    { _links: { x: href('/a/x') }, _embedded: { x: hal(3) } },
    ['copy 3'],
  ],
  [
    'an empty list beside a link to it',
    { _links: { x: href('/r?of=a') }, _embedded: { x: [] } },
    [],
  ],
  [
    "WordPress's copies without a self",
    { _links: { x: links(1, 2) }, _embedded: { x: [{ n: 1 }, { n: 2 }] } },
    ['copy 1', 'copy 2'],
  ],
  [
    "Spring's projections",
    {
      _links: { x: links(1, 2) },
      _embedded: { x: [1, 2].map((n) => ({ n, _links: { self: href(`/r/${n}?projection=a`) } })) },
    },
    ['copy 1', 'copy 2'],
  ],
  [
    "WordPress's error in the place of a copy",
    {
      _links: { x: links(1) },
      _embedded: { x: [{ code: 'rest_forbidden', data: { status: 401 } }] },
    },
    ['fetched 1'],
  ],
  ['an empty list of links', { _links: { x: [] } }, []],
  [
    'Siren',
    {
      entities: [
        { rel: ['x'], href: '/r/2' },
        { rel: ['y', 'x'], properties: { n: 1 } },
        { rel: ['y'], href: '/no' },
      ],
      links: [
        { rel: ['x'], href: '/r/3' },
        { rel: ['x'], href: '/r/2' },
      ],
    },
    ['fetched 2', 'copy 1', 'fetched 3'],
  ],
  [
    'Hydra',
    { '@id': '/a', x: ['/r/1', { '@id': '/r/2', n: 2 }, { '@id': '/r/3', '@type': 'R' }] },
    ['fetched 1', 'copy 2', 'fetched 3'],
  ],
  ['a field that is null', { '@id': '/a', x: null }, []],
  ['a count beside a link, as on GitHub', { x: 3, x_url: 'https://h.test/r/1' }, ['fetched 1']],
  ["OData's $expand", { x: [{ n: 1 }], 'x@odata.navigationLink': '/no' }, ['copy 1']],
  [
    'Redfish',
    { '@odata.id': '/a', Links: { x: [{ '@odata.id': '/r/1' }, { '@odata.id': '/r/2', n: 2 }] } },
    ['fetched 1', 'copy 2'],
  ],
  ['an empty list of Redfish', { '@odata.id': '/a', Links: { x: [] } }, []],
  [
    'twins for HTML and for POST',
    {
      links: [
        { rel: 'x', href: './r/1', type: 'application/geo+json' },
        { rel: 'x', href: '/r/1.html', type: 'text/html' },
        { rel: 'x', href: '/r/1' },
        { rel: 'x', href: '/r/2', method: 'POST' },
      ],
    },
    ['fetched 1'],
  ],
  [
    'the Link header',
    typed('application/json', {}, { link: '</r/2>; rel=x, </r/1>; rel=x' }),
    ['fetched 2', 'fetched 1'],
  ],
])('%s', async (_, body, expected) => expect(await read(body, 'x')).toEqual(expected));

test('a reference to a part of a resource gives that part', async () => {
  const fan = (index) => ({ '@odata.id': '/a', x: { '@odata.id': `/thermal#/Fans/${index}` } });
  const answers = { '/thermal': { Fans: [{ n: 1 }, { n: 2 }] } };
  expect(await read(fan(1), 'x', answers)).toEqual(['copy 2']);
  await expect(read(fan(5), 'x', answers)).rejects.toThrow('does not have');
});

test("OData's expanded list goes on at its next link", async () => {
  const body = { x: [{ n: 1 }], 'x@odata.navigationLink': '/no', 'x@odata.nextLink': '/more' };
  expect(await read(body, 'x', { '/more': { value: [{ n: 2 }, { n: 3 }] } })).toEqual([
    'copy 1',
    'copy 2',
    'copy 3',
  ]);
});

test('with params, a templated link is fetched, though there is a copy', async () => {
  const body = { _links: { x: { href: '/r/{n}', templated: true } }, _embedded: { x: { n: 1 } } };
  expect(await read(body, 'x', {}, { params: { n: 2 } })).toEqual(['fetched 2']);
});

test('JSON without a type is read as JSON', async () => {
  const untyped = (body) => () => new Response(Buffer.from(JSON.stringify(body)));
  expect(
    await read(untyped({ _links: { x: href('/b') } }), 'x', { '/b': untyped({ n: 1 }) }),
  ).toEqual(['copy 1']);
});

test('a link that is only for a POST is an error that shows $act', () =>
  expect(read({ links: [{ rel: 'x', href: '/r/1', method: 'POST' }] }, 'x')).rejects.toThrow(
    ".$act('x')",
  ));

describe('JSON:API', () => {
  const type = 'application/vnd.api+json';
  const id = (n) => ({ type: 'people', id: String(n) });
  const person = (n, isFetched) => ({ ...id(n), attributes: { n, isFetched } });
  const book = (x, others) => ({ type: 'a', id: '1', relationships: { x }, ...others });
  const related = { related: '/of' };

  test.each([
    [
      'included',
      { data: book({ data: [id(2), id(1)], links: related }), included: [person(1), person(2)] },
      {},
      ['copy 2', 'copy 1'],
    ],
    ['null', { data: book({ data: null, links: related }) }, {}, []],
    [
      'one by its link',
      { data: book({ links: related }) },
      { '/of': { data: person(1, true) } },
      ['fetched 1'],
    ],
    ['none by its link', { data: book({ links: related }) }, { '/of': { data: null } }, []],
    [
      'many by its link, where some are not included',
      { data: book({ data: [id(1), id(2)], links: related }), included: [person(1)] },
      {
        '/of': typed(type, { data: [person(1, true)], links: { next: '/of?page=2' } }),
        '/of?page=2': typed(type, { data: [person(2, true)] }),
      },
      ['fetched 1', 'fetched 2'],
    ],
    [
      'those that a link leaves out',
      { data: book({ data: [id(1), id(2)], links: related }) },
      { '/of': { data: [person(1, true)] }, '/people/2': { data: person(2, true) } },
      ['fetched 1', 'fetched 2'],
    ],
    [
      'by type and id, without a link',
      { data: book({ data: [id(1), id('a/b')] }), included: [person(1)] },
      { '/people/a%2Fb': { data: person(2, true) } },
      ['copy 1', 'fetched 2'],
    ],
  ])('%s', async (_, body, answers, expected) =>
    expect(await read(body, 'x', answers)).toEqual(expected),
  );

  test('says to include what it cannot find', () =>
    expect(read({ data: book({ data: id(1) }, { type: 'books' }) }, 'x')).rejects.toThrow(
      "include: 'x'",
    ));

  test('finds what is included from an item, from a part of a body, and from what is included', async () => {
    const author = { ...person(1), relationships: { x: { data: id(2) } } };
    const { api, sent } = site({
      '/a': { data: [book({ data: id(1) })], included: [author, person(2)] },
    });
    const [item] = await api.a.$items().toArray();
    const { data } = await api.a.get().json();
    for (const from of [item, data[0]]) {
      const [first] = await api.$related('x', { from }).toArray();
      expect([first, ...(await api.$related('x', { from: first }).toArray())]).toEqual([
        author,
        person(2),
      ]);
    }
    expect(sent).toEqual(['GET /a', 'GET /a']);
  });
});

describe("a collection's members", () => {
  const next = { next: href('/a?page=2') };
  const reference = (n) => ({ '@odata.id': `/r/${n}` });

  test.each([
    [
      'HAL',
      'x',
      { _embedded: { x: [hal(1)] }, _links: next },
      { _embedded: { x: [hal(2)] } },
      'copy',
    ],
    [
      'HAL with a state of its own',
      'x',
      { shipped: 20, total: 99, _embedded: { x: [hal(1)] }, _links: next },
      { _embedded: { x: [hal(2)] } },
      'copy',
    ],
    [
      'item links',
      'item',
      { _links: { item: links(1)[0], ...next } },
      { _links: { item: links(2) } },
      'fetched',
    ],
    [
      'child links',
      'child',
      { _links: { child: links(1), ...next } },
      { _links: { child: links(2) } },
      'fetched',
    ],
    [
      'Hydra',
      'member',
      { '@id': '/a', member: ['/r/1'], view: { next: '/a?page=2' } },
      { '@id': '/a', member: ['/r/2'] },
      'fetched',
    ],
    [
      'Redfish',
      'Members',
      { 'Members@odata.count': 2, Members: [reference(1)], 'Members@odata.nextLink': '/a?page=2' },
      { 'Members@odata.count': 2, Members: [reference(2)] },
      'fetched',
    ],
  ])('in %s go through all the pages', async (_, rel, first, second, how) =>
    expect(await read(first, rel, { '/a?page=2': second })).toEqual([`${how} 1`, `${how} 2`]),
  );

  test('go on from a parsed body, by the Link header that it came with', async () => {
    const first = typed(
      'application/json',
      { _embedded: { x: [hal(1)] } },
      { link: '<?page=2>; rel=next' },
    );
    const { api, sent } = site({ '/a': first, '/a?page=2': { _embedded: { x: [hal(2)] } } });
    const from = await api.a.get().json();
    expect(await api.$related('x', { from }).toArray()).toEqual([hal(1), hal(2)]);
    expect(sent).toEqual(['GET /a', 'GET /a?page=2']);
  });

  test('come once, though a stale next link gives them again', async () => {
    const page = {
      Members: [reference(1)],
      '@odata.id': '/a',
      'Members@odata.nextLink': '/a?skip=1',
    };
    expect(await read(page, 'Members', { '/a?skip=1': page })).toEqual(['fetched 1']);
  });

  test('pass the audit', () =>
    expect(read({ 'Members@odata.count': 9, Members: [reference(1)] }, 'Members')).rejects.toThrow(
      'counts 9 items',
    ));

  test('may be said to be one page', async () => {
    const body = { 'Members@odata.count': 9, Members: [reference(1)] };
    expect(await read(body, 'Members', {}, { paging: false })).toEqual(['fetched 1']);
  });

  test('may be left out of an empty collection', async () =>
    expect(await read({ _links: {}, page: { totalElements: 0 } }, 'books')).toEqual([]));

  test.each([
    [
      "an article's next is another article",
      { title: 'A', _embedded: { x: [hal(1)] }, _links: { next: href('/b') } },
    ],
    ["a page's author is no member", { _embedded: { x: hal(1), y: [] }, _links: next }],
  ])('%s', async (_, body) => expect(await read(body, 'x')).toEqual(['copy 1']));
});

describe('those that are fetched', () => {
  function slow(count) {
    const seen = { underWay: 0, most: 0 };
    const numbers = Array.from({ length: count }, (_, n) => n);
    const answer = (n) => async () => {
      seen.most = Math.max(seen.most, ++seen.underWay);
      for (let turn = n; turn < count + 2; turn++) await setImmediate();
      seen.underWay--;
      return n === 10 ? new Response(null, { status: 500 }) : Response.json(n);
    };
    const answers = Object.fromEntries(numbers.map((n) => [`/r/${n}`, answer(n)]));
    return { ...site({ '/a': { _links: { x: links(...numbers) } }, ...answers }), seen, numbers };
  }

  test('come in order, a few at a time', async () => {
    const { api, seen, numbers } = slow(10);
    expect([await api.a.$related('x').toArray(), seen.most]).toEqual([numbers, 4]);
  });

  test('fail at their place, whatever throwHttpErrors says', async () => {
    const { api } = slow(12);
    const all = [];
    const error = await errorOf(async () => {
      for await (const n of api.a.$related('x', { throwHttpErrors: false })) all.push(n);
    });
    expect([all.length, error]).toEqual([10, expect.any(HTTPError)]);
  });

  test('are aborted when the loop is left', async () => {
    const { api, requests } = slow(10);
    await api.a.$related('x').take(1).toArray();
    expect(requests.slice(1).map(({ signal }) => signal.aborted)).toEqual([true, true, true, true]);
  });

  test("get the caller's headers, but not the query of the first GET", async () => {
    const { api, sent, requests } = site({ '/a?q=1': { _links: { x: links(1) } }, ...resources });
    await api.a.$related('x', { searchParams: { q: 1 }, headers: { 'x-a': 'b' } }).toArray();
    expect([sent[1], requests[1].headers.get('x-a')]).toEqual(['GET /r/1', 'b']);
  });

  test("have a link's trust, and so has what a stranger embeds", async () => {
    const { api, requests } = site(
      {
        '/a': { _links: { x: href('https://other.test/x') } },
        'https://other.test/x': {
          _embedded: { y: { _links: { back: href('https://h.test/r/1') } } },
        },
        ...resources,
      },
      { auth: 'secret' },
    );
    const [stranger] = await api.a.$related('x').toArray();
    const [embedded] = await api.$related('y', { from: stranger }).toArray();
    await api.$related('back', { from: embedded }).toArray();
    expect(requests.map(({ headers }) => headers.has('authorization'))).toEqual([
      true,
      false,
      false,
    ]);
  });
});

test('an unknown rel is an error that lists what there is', async () => {
  const error = await errorOf(
    read({ _links: { self: href('/a') }, _embedded: { author: {} }, tags: ['/r/1'] }, 'autor'),
  );
  expect(error).toBeInstanceOf(RouteError);
  expect(error.message).toContain("Did you mean 'author'? Rels: author, self, tags.");
});

describe('$items', () => {
  const itemsOf = (body) => site({ '/a': body }).api.a.$items().toArray();
  const stac = (...rels) => ({
    stac_version: '1.0.0',
    stac_extensions: ['https://e.test/schema.json'],
    keywords: [],
    links: rels.map((rel, n) => ({ rel, href: `./${n}.json` })),
  });

  test.each([
    ['STAC', stac('item', 'item'), 'item'],
    ['a catalogue of catalogues', stac('child'), 'child'],
    ['HAL', { _links: { item: links(1) }, total: 1 }, 'item'],
    ['HAL, beside tags', { _links: { item: links(1) }, tags: ['a', 'b'] }, 'item'],
    [
      'HAL, partly embedded',
      { _links: { item: links(1, 2) }, _embedded: { item: [hal(1)] } },
      'item',
    ],
    ['the Link header', typed('application/json', {}, { link: '</r/1>; rel=item' }), 'item'],
  ])('of links in %s is an error that shows $related', (_, body, rel) =>
    expect(itemsOf(body)).rejects.toThrow(`.$related('${rel}')`),
  );

  test.each([
    [
      'Hydra',
      { '@id': '/a', '@type': ['hydra:Collection'], 'hydra:operation': [{ method: 'POST' }] },
    ],
    ['Siren', { class: ['collection'], properties: { tags: ['a'] }, links: [] }],
    ['HAL-FORMS', { _links: {}, _templates: { default: { properties: [{ name: 'a' }] } } }],
    [
      'Collection+JSON',
      { collection: { version: '1.0', href: '/a', queries: [{ rel: 'search' }] } },
    ],
    ['Redfish', { '@odata.id': '/a', 'Members@odata.count': 0, Members: [], Supported: ['a'] }],
  ])('of an empty collection in %s is empty', async (_, body) =>
    expect(await itemsOf(body)).toEqual([]),
  );

  test('never gives the markup of what is no collection', async () => {
    for (const body of [
      stac('self'),
      { '@odata.id': '/a', Name: 'A', 'X@Redfish.AllowableValues': ['On'] },
    ])
      await expect(itemsOf(body)).rejects.toThrow('has no list');
  });

  test("gives Redfish's members, beside its other lists", async () => {
    const Members = [{ '@odata.id': '/r/1' }];
    expect(await itemsOf({ 'Members@odata.count': 1, Members, Others: [{}] })).toEqual(Members);
  });

  test('gives a list that has all that is linked', async () =>
    expect(await itemsOf({ _links: { item: links(1) }, books: [{ n: 1 }] })).toEqual([{ n: 1 }]));
});
