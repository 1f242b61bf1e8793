// The option `paging`, and the plans that errors print.
import { createApp, HTTPError, pathTo, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/servers.js';
import { play, refusal, rows, scenarios, scripted, withHeaders } from './scenarios.js';

const slack = (members, next_cursor) => ({ members, response_metadata: { next_cursor } });
const bySlack = { by: 'cursor', param: 'cursor', from: 'response_metadata.next_cursor' };

describe('a stated plan', () =>
  scenarios({
    "follows Slack's cursor": {
      options: { paging: bySlack },
      pages: { '/a': slack(rows(1), 'c1'), '/a?cursor=c1': slack(rows(2), '') },
      items: rows(1, 2),
    },
    'has its cursor guessed, if only the param is stated': {
      options: { paging: { by: 'cursor', param: 'start' } },
      pages: { '/a': { offset: 'U1', ...slack(rows(1), 'c1') }, '/a?start=c1': slack(rows(2), '') },
      items: rows(1, 2),
    },
    'has its param guessed, if only the cursor is stated': {
      params: ['pageToken'],
      options: { paging: { by: 'cursor', from: 'resume' } },
      pages: { '/a': { data: rows(1), resume: 'r' }, '/a?pageToken=r': { data: rows(2) } },
      items: rows(1, 2),
    },
    'needs a param for a cursor that it has found': {
      options: { paging: { by: 'cursor', from: 'resume' } },
      pages: { '/a': { data: rows(1), resume: 'r' } },
      error: "has the cursor 'resume', but no param",
    },
    "takes the last id for EasyPost's before_id": {
      options: { paging: { by: 'cursor', param: 'before_id' } },
      pages: {
        '/a': { parcels: rows(9, 8), has_more: true },
        '/a?before_id=8': { parcels: rows(7), has_more: false },
      },
      items: rows(9, 8, 7),
    },
    "gives the item that Twitter's max_id repeats only once": {
      options: { paging: { by: 'cursor', param: 'max_id', from: (tweets) => tweets.at(-1)?.id } },
      pages: { '/a': rows(9, 8), '/a?max_id=8': rows(8, 7), '/a?max_id=7': rows(7) },
      items: rows(9, 8, 7),
    },
    'reads a cursor from a header': {
      options: {
        paging: { by: 'cursor', param: 'at', from: (_, { headers }) => headers.get('x-at') },
      },
      pages: { '/a': withHeaders(rows(1), { 'x-at': 'b' }), '/a?at=b': rows(2) },
      items: rows(1, 2),
    },
    'sends a cursor that stays the same until a page is empty': {
      options: { paging: { by: 'cursor', param: 's', from: 'handle' } },
      pages: [
        ['/a', { data: rows(1), handle: 'h' }],
        ['/a?s=h', { data: rows(2), handle: 'h' }],
        ['/a?s=h', { data: [], handle: 'h' }],
      ],
      items: rows(1, 2),
    },
    'may begin at a cursor, and then no total adds up': {
      query: { at: 'b' },
      options: { paging: { by: 'cursor', param: 'at', from: 'resume' } },
      pages: { '/a?at=b': { data: rows(5), total: 5 } },
      items: rows(5),
    },
    'counts an offset up to a stated total': {
      options: { paging: { by: 'offset', param: 'page[offset]', total: 'meta.n' } },
      pages: {
        '/a': { data: rows(1, 2), total: 2, meta: { n: 4 } },
        '/a?page[offset]=2': { data: rows(3, 4), total: 2, meta: { n: 4 } },
      },
      items: rows(1, 2, 3, 4),
    },
    'counts an offset from its first': {
      options: { paging: { by: 'offset', param: 'at', first: 1 } },
      pages: { '/a': rows(1, 2), '/a?at=3': rows(3) },
      items: rows(1, 2, 3),
    },
    'needs no probe for a page number whose first is stated': {
      options: { paging: { by: 'page', param: 'PageNumber', first: 1 } },
      pages: { '/a': rows(1, 2), '/a?PageNumber=2': rows(3) },
      items: rows(1, 2, 3),
    },
    'goes on from the page that was sent': {
      query: { n: 3 },
      options: { paging: { by: 'page', param: 'n', first: 1 } },
      pages: { '/a?n=3': rows(5, 6), '/a?n=4': rows(7) },
      items: rows(5, 6, 7),
    },
    'has the usual name for a param that is left out': {
      options: { paging: { by: 'offset' } },
      pages: { '/a': rows(1, 2), '/a?offset=2': rows(3) },
      items: rows(1, 2, 3),
    },
    'wins over a next link': {
      options: { paging: { by: 'page', first: 1 } },
      pages: {
        '/a': { data: rows(1, 2), next: 'https://inside.test/a?page=2' },
        '/a?page=2': { data: rows(3), next: null },
      },
      items: rows(1, 2, 3),
    },
    'follows a link whose key has dots, as text or with an href': {
      options: { paging: { by: 'link', from: 'nav.x.on' } },
      pages: {
        '/a': { data: rows(1), nav: { 'x.on': '?at=2' } },
        '/a?at=2': { data: rows(2), nav: { 'x.on': { href: '/a?at=3' } } },
        '/a?at=3': { data: rows(3), nav: {} },
      },
      items: rows(1, 2, 3),
    },
    'ends at a stated flag, beside a link': {
      options: { paging: { more: 'left' } },
      pages: {
        '/a': { data: rows(1), left: 1, next: '?at=2' },
        '/a?at=2': { data: rows(2), left: 0, next: '?at=3' },
      },
      items: rows(1, 2),
    },
    'goes on at a stated flag, after a short page': {
      options: { paging: { by: 'page', first: 1, more: ({ done }) => !done } },
      pages: {
        '/a': { data: rows(1, 2) },
        '/a?page=2': { data: rows(3) },
        '/a?page=3': { data: rows(4), done: true },
      },
      items: rows(1, 2, 3, 4),
    },
    'may say that no number is a total': {
      options: { paging: { total: false } },
      pages: { '/a': { lines: rows(1), total: 4999, total_pages: 9, count: 12 } },
      items: rows(1),
    },
    'may say that there is one page': {
      options: { paging: false },
      pages: { '/a': { data: rows(1), total: 9, has_more: true, next: '?page=2' } },
      items: rows(1),
    },
    "may be the app's": {
      appOptions: { paging: bySlack },
      pages: { '/a': slack(rows(1), 'c1'), '/a?cursor=c1': slack(rows(2), '') },
      items: rows(1, 2),
    },
    "replaces the app's": {
      appOptions: { paging: false },
      options: { paging: {} },
      pages: { '/a': { data: rows(1), next: '?at=2' }, '/a?at=2': { data: rows(2) } },
      items: rows(1, 2),
    },
  }));

describe('by POST, the param', () =>
  scenarios({
    'is a dotted path into the body': {
      options: {
        json: { variables: { first: 1 } },
        paging: { by: 'cursor', param: 'variables.after' },
      },
      pages: {
        'POST /a {"variables":{"first":1}}': {
          nodes: rows(1),
          pageInfo: { hasNextPage: true, endCursor: 'c' },
        },
        'POST /a {"variables":{"first":1,"after":"c"}}': {
          nodes: rows(2),
          pageInfo: { hasNextPage: false, endCursor: 'd' },
        },
      },
      items: rows(1, 2),
    },
    'is a field of a form': {
      options: { form: { limit: 1 }, paging: bySlack },
      pages: {
        'POST /a limit=1': slack(rows(1), 'c'),
        'POST /a limit=1&cursor=c': slack(rows(2), ''),
      },
      items: rows(1, 2),
    },
    'is in the query if the description has it there': {
      params: ['cursor'],
      options: { json: {}, paging: bySlack },
      pages: { 'POST /a {}': slack(rows(1), 'c'), 'POST /a?cursor=c {}': slack(rows(2), '') },
      items: rows(1, 2),
    },
  }));

describe('the audit of a stated plan refuses', () =>
  scenarios({
    'a misspelt from, beside a next cursor': {
      options: { paging: { ...bySlack, from: 'next_cursor' } },
      pages: { '/a': slack(rows(1), 'c1') },
      error: "since it has 'response_metadata.next_cursor', but nothing is at 'next_cursor'",
    },
    'a misspelt from, beside a plain cursor': {
      options: { paging: { by: 'cursor', param: 'after', from: 'after' } },
      pages: { '/a': { data: { children: rows(1), after: 't1' } } },
      error: "from: 'data.after'",
    },
    'a from that is empty, beside a next cursor': {
      options: { paging: { ...bySlack, from: () => null } },
      pages: { '/a': slack(rows(1), 'c1') },
      error: 'from gave nothing',
    },
    'a from that finds nothing, short of the total by one': {
      options: { paging: bySlack },
      pages: { '/a': { data: rows(1, 2), total: 3 } },
      error: 'counts 3 items',
    },
    'a misspelt link, beside a next link': {
      options: { paging: { by: 'link', from: 'forward' } },
      pages: { '/a': { data: rows(1), next_url: '/a?at=2' } },
      error: "{ paging: { by: 'link' } }",
    },
    'a link that is no address': {
      options: { paging: { by: 'link', from: 'next' } },
      pages: { '/a': { data: rows(1), next: 2 } },
      error: "has no address at 'next'",
    },
    'a misspelt offset, though nothing shows that there is more': {
      options: { paging: { by: 'offset', param: 'ofset', first: 0 } },
      pages: { '/a': rows(1, 2), '/a?ofset=2': rows(1, 2) },
      error: "gave the same page again, whatever is sent in 'ofset'",
    },
    'a misspelt page that the server refuses': {
      options: { paging: { by: 'page', param: 'pge', first: 1 } },
      pages: { '/a': rows(1, 2), '/a?pge=2': refusal(400, 'Unknown parameter') },
      type: HTTPError,
      error: 'Unknown parameter',
    },
    'an end before the stated total': {
      options: { paging: { ...bySlack, total: ({ howMany }) => howMany } },
      pages: {
        '/a': { ...slack(rows(1), 'c'), howMany: 9 },
        '/a?cursor=c': { ...slack(rows(2), ''), howMany: 9 },
      },
      error: 'add total: false to your paging',
    },
    'a function that gives a promise': {
      options: { paging: { ...bySlack, from: async () => 'c' } },
      pages: { '/a': slack(rows(1), 'c') },
      type: RouteError,
      error: 'gave a promise',
    },
  }));

describe('a stated param that gives the same page again is the end', () =>
  scenarios({
    'if the description confirms it': {
      params: ['page'],
      options: { paging: { by: 'page', param: 'page', first: 1 } },
      pages: { '/a': rows(1, 2), '/a?page=2': rows(1, 2) },
      items: rows(1, 2),
    },
    'if the page was shorter than was asked for': {
      query: { limit: 9 },
      options: { paging: { by: 'page', first: 1 } },
      pages: { '/a?limit=9': rows(1, 2), '/a?limit=9&page=2': rows(1, 2) },
      items: rows(1, 2),
    },
  }));

test.each([
  [{ paging: true }, 'paging must be false, or a plan'],
  [{ paging: { by: 'token' } }, 'paging.by must be'],
  [{ paging: { param: 'cursor' } }, 'paging.param needs paging.by'],
  [{ paging: { by: 'cursor', parm: 'c' } }, "Did you mean 'param'?"],
  [{ paging: { by: 'link', param: 'c' } }, "paging by link has no field 'param'"],
  [{ paging: { by: 'offset', from: 'a' } }, "paging by offset has no field 'from'"],
  [{ paging: { by: 'cursor', first: 1 } }, "paging by cursor has no field 'first'"],
  [{ paging: { by: 'cursor', param: '…' } }, 'paging.param must be'],
  [{ paging: { by: 'cursor', from: ['a'] } }, 'paging.from must be'],
  [{ paging: { by: 'page', first: -1 } }, 'paging.first must be'],
  [{ paging: { total: 7 } }, 'paging.total must be'],
  [{ paging: { more: false } }, 'paging.more must be'],
  [{ paging: false, nextPage() {} }, 'not both'],
  [{ items: '' }, 'items must be'],
  [{ prefetch: 1.5 }, 'prefetch must be'],
  [{ stream: 'yes' }, 'stream must be'],
])('%j is refused before anything is sent', (options, message) => {
  const { node, sent } = scripted([]);
  expect(() => node.$items(options)).toThrow(message);
  expect(() => node.$items(options)).toThrow(RouteError);
  expect(sent).toEqual([]);
});

test("an app's plan is checked when it is given, and is no option of a verb", () => {
  expect(() => createApp({ a: '/a' }, { paging: { by: 'x' } })).toThrow('paging.by');
  expect(() => pathTo('https://h.test').post({ paging: false })).toThrow("no option 'paging'");
});

describe('the first plan that an error prints reads the whole collection', () => {
  const all = rows(1, 2, 3, 4, 5);
  const slice = (at) => all.slice(Number(at ?? 0), Number(at ?? 0) + 2);
  const after = (at) => (Number(at ?? 0) + 2 < all.length ? Number(at ?? 0) + 2 : undefined);
  const token = (sent) => after(sent?.slice(1)) && `t${after(sent?.slice(1))}`;

  test.each([
    [
      'Slack',
      {},
      ({ cursor }) => ({ offset: 'U1', ...slack(slice(cursor?.slice(1)), token(cursor)) }),
    ],
    [
      'Google',
      {},
      ({ pageToken: at }) => ({ files: slice(at?.slice(1)), nextPageToken: token(at) }),
    ],
    [
      'a header',
      {},
      ({ cursor: at }) =>
        Response.json(slice(at?.slice(1)), { headers: { 'x-next-cursor': token(at) ?? '' } }),
    ],
    [
      'Datadog',
      { searchParams: { 'page[size]': 2 } },
      ({ 'page[offset]': at = 0 }) => ({
        data: slice(at),
        meta: { pagination: { offset: Number(at), next_offset: Number(at) + 2, size: 2 } },
      }),
    ],
    ['a total', {}, ({ offset }) => ({ data: slice(offset), total: 5 })],
    ['a count of pages', {}, ({ page = 1 }) => ({ data: slice((page - 1) * 2), total_pages: 3 })],
    [
      'a flag',
      {},
      ({ starting_after: id }) => ({ "it's": slice(id), has_more: after(id) !== undefined }),
    ],
    [
      'an address with an unknown name',
      {},
      ({ at }) => ({ data: slice(at), total: 5, forward: after(at) && `/?at=${after(at)}` }),
    ],
    [
      "HubSpot's offset, which is an id",
      { searchParams: { offset: 0 } },
      ({ offset }) => ({
        deals: slice(offset / 10),
        offset: 10 * (after(offset / 10) ?? 5),
        'has-more': after(offset / 10) !== undefined,
      }),
    ],
    [
      'GraphQL',
      { json: { variables: { first: 2 } } },
      (_, { variables: { after: at } }) => ({
        data: {
          issues: {
            nodes: slice(at?.slice(1)),
            pageInfo: { hasNextPage: Boolean(token(at)), endCursor: token(at) ?? 'end' },
          },
        },
      }),
    ],
  ])('%s', async (_, options, page) => {
    async function fetch(request) {
      const query = Object.fromEntries(new URL(request.url).searchParams);
      const body = page(query, await request.json().catch(() => {}));
      return body instanceof Response ? body : Response.json(body);
    }
    const api = pathTo('https://h.test', { fetch });
    const { message } = await errorOf(api.$items(options).toArray());
    const pasted = new Function(`return ${message.split('\n')[1]}`)();
    expect(await api.$items({ ...options, ...pasted }).toArray()).toEqual(all);
  });
});

describe('a stated plan reads a server', () =>
  scenarios({
    'that takes its cursor in a described header': {
      params: [
        { name: 'X-Other', in: 'header' },
        { name: 'X-Resume', in: 'header' },
      ],
      options: { paging: { by: 'cursor', param: 'x-resume', from: 'at' } },
      pages: [
        ['/a', { data: rows(1), at: 'c' }],
        ['/a', { data: rows(2) }],
      ],
      items: rows(1, 2),
    },
    'from the offset that the body has': {
      options: {
        json: { window: { at: 4 } },
        paging: { by: 'offset', param: 'window.at', first: 0 },
      },
      pages: {
        'POST /a {"window":{"at":4}}': { data: rows(5), total: 6 },
        'POST /a {"window":{"at":5}}': { data: rows(6), total: 6 },
      },
      items: rows(5, 6),
    },
    'whose cursor stays the same while it scrolls': {
      options: { paging: { by: 'cursor', param: 'at', from: 'handle' } },
      pages: [
        ['/a', { data: rows(1), handle: 'h' }],
        ['/a?at=h', { data: rows(2), handle: 'h' }],
        ['/a?at=h', { data: [], handle: 'h' }],
      ],
      items: rows(1, 2),
    },
    'whose next cursor leads past an empty page': {
      options: { paging: bySlack },
      pages: {
        '/a': slack([], 'c'),
        '/a?cursor=c': slack([], 'd'),
        '/a?cursor=d': slack(rows(1), ''),
      },
      items: rows(1),
    },
    'with two cursors, by the one that is named like the param': {
      options: { paging: { by: 'cursor', param: 'page_token' } },
      pages: {
        '/a': { data: rows(1), next_id: 'i', next_page_token: 't' },
        '/a?page_token=t': { data: rows(2) },
      },
      items: rows(1, 2),
    },
    'that links on from its last page, by the stated flag': {
      options: { paging: { more: 'goesOn' } },
      pages: { '/a': { data: rows(1), next: '?at=2', goesOn: false } },
      items: rows(1),
    },
    'whose flag is about something else, by a function that gives nothing': {
      options: { paging: { more: () => undefined } },
      pages: { '/a': { data: rows(1), has_more: true } },
      items: rows(1),
    },
    'whose total is about something else, by a function that gives nothing': {
      options: { paging: { total: () => undefined } },
      pages: { '/a': { data: rows(1), total: 9 } },
      items: rows(1),
    },
    'with one page and a blank cursor, though no param is known': {
      options: { paging: { by: 'cursor', from: 'resume' } },
      pages: { '/a': { data: rows(1), resume: '' } },
      items: rows(1),
    },
    'with a cursor on its only page, though no param is known': {
      options: { paging: { by: 'cursor', from: 'resume' } },
      pages: { '/a': { data: rows(1), resume: 'r', has_more: false } },
      items: rows(1),
    },
    'whose next cursor is null, without trying an id': {
      options: { paging: { by: 'cursor', param: 'after' } },
      pages: { '/a': { data: rows(1), next_cursor: null } },
      items: rows(1),
    },
    'that omits its last cursor, without sending an id in its place': {
      options: { paging: { by: 'cursor', param: 'pageToken' } },
      pages: { '/a': { data: rows(1) } },
      items: rows(1),
    },
    'with one page, if the fields of the plan are undefined': {
      options: { paging: { by: 'cursor', param: undefined, first: undefined } },
      pages: { '/a': { data: rows(1) } },
      items: rows(1),
    },
  }));

test.each(['after', 'before', 'marker', 'older_than_id'])(
  'a stated %s takes the last id',
  (param) =>
    play({
      options: { paging: { by: 'cursor', param } },
      pages: { '/a': rows(1), [`/a?${param}=1`]: [] },
      items: rows(1),
    }),
);

describe('the plans that an error prints', () => {
  const cursor = (param, from) => `by: 'cursor', param: '${param}', from: '${from}'`;
  const positions = ["by: 'offset', param: 'offset'", "by: 'page', param: 'page'"];
  const short = (signs) => ({ data: rows(1), total: 9, ...signs });

  test.each([
    [
      'a next cursor beside a plain one',
      short({ cursor: 'c', next_key: 'k' }),
      [cursor('key', 'next_key')],
    ],
    ['a bare next', short({ next: 'c' }), [cursor('cursor', 'next')]],
    ['a bare next that counts', short({ next: 2 }), [cursor('page', 'next')]],
    ['a cursor with a capital', short({ Marker: 'm' }), [cursor('Marker', 'Marker')]],
    ...['end', 'last_seen', 'search_token', 'search_cursor'].map((name) => [
      `${name}, which may be a cursor`,
      short({ [name]: 'c' }),
      [cursor(name, name), ...positions],
    ]),
    [
      'fields that are no cursors',
      short({ data: [1], more: true, prev_token: 'p', last_page: 1, end: '', offset: true }),
      positions.toReversed(),
    ],
    [
      'an address with an unknown name',
      short({ forward: '?at=1' }),
      ["by: 'link', from: 'forward'", ...positions],
    ],
    [
      'addresses that do not lead on',
      short({
        data: [1],
        more: true,
        self: '?at=0',
        first: '?at=0',
        previous: '?at=0',
        help: '/b?at=1',
        top: '#top',
      }),
      positions,
    ],
    [
      'a cursor in a header of JSON',
      withHeaders(rows(1), { 'x-pagination': '{"next_cursor":"c"}' }),
      [
        "by: 'cursor', param: 'cursor', from: (body, response) => JSON.parse(response.headers.get('x-pagination')).next_cursor",
      ],
    ],
    [
      'a size within the body',
      short(),
      ["by: 'offset', param: 'options.offset'", "by: 'page', param: 'options.page'"],
      { json: { options: { limit: 1 } } },
    ],
    [
      'a guessed param that changes nothing',
      short({ offset: 0 }),
      ["by: 'offset', param: '…'", positions[1], "by: 'page', param: 'offset'"],
      { searchParams: { offset: 0 } },
    ],
    [
      'a stated param that changes nothing',
      short({ next_cursor: 'c' }),
      [cursor('…', 'next_cursor')],
      { paging: { by: 'cursor', param: 'at' } },
    ],
    [
      'a misspelt from, beside a param that may be right',
      short({ next_cursor: 'c' }),
      [cursor('at', 'next_cursor')],
      { paging: { by: 'cursor', param: 'at', from: 'nxt' } },
    ],
  ])('for %s', async (_, page, expected, options) => {
    const { node } = scripted([
      ['', page],
      ['', page],
    ]);
    const { message } = await errorOf(node.$items(options).toArray());
    const plans = [...message.matchAll(/\{ paging: \{ (.*) \} \}/g)].map(([, plan]) => plan);
    expect(plans).toEqual(expected);
  });
});
