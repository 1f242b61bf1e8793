import { formatDescription, parseDescription, readDescription } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi, query, recorded } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';

const list = { type: 'array' };
const only = (name, value, place = 'query') =>
  query(name, { enum: [value] }, { required: true, in: place });
const path = (name, others) => ({ name, in: 'path', ...others });

const description = openApi({
  '/bikes': {
    get: { operationId: 'listBikes', parameters: [query('id'), query('colour')] },
    delete: {},
  },
  '/bikes/{id}': { get: {}, delete: {} },
  '/bikes/{id}/repairs': { get: {} },
  '/keys/{key}': { delete: { operationId: 'dropKey', parameters: [query('key')] } },
  '/{box}#tags': {
    delete: { operationId: 'dropBoxTags', parameters: [only('tags', true)] },
    put: { parameters: [only('tags', true)] },
  },
  '/{box}': { delete: { operationId: 'dropBox' } },
  '/rpc#a': {
    post: {
      operationId: 'doA',
      parameters: [only('Action', 'A'), only('X-Version', '2', 'header')],
    },
  },
  '/rpc#b': { post: { parameters: [only('Action', 'B'), only('Version', 3)] } },
  '/things': {
    get: {
      parameters: [
        query('ids', list),
        query('page', { type: 'object' }),
        query('day', { format: 'date' }),
        query('url', {}, { allowReserved: true }),
      ],
    },
    delete: {
      parameters: [
        query('ids', list, { explode: false }),
        query('X-Tenant', {}, { in: 'header', required: true }),
        query('why', {}, { required: true }),
      ],
    },
  },
  '/scopes/{scope}': { get: { parameters: [path('scope', { 'x-ms-skip-url-encoding': true })] } },
  '/days/{day}': { get: { parameters: [path('day', { schema: { format: 'date' } })] } },
  '/files/*': { get: {} },
  '/rides?page={page}': { get: {} },
  '/rides/{id}/cancel': { post: {} },
  '/tag/get': { get: {} },
  '/m/{Sid}.json': { get: {} },
  '/m/{Sid}/media': { get: {} },
});
const day = new Date('2024-05-06T07:00:00Z');

describe.each([undefined, 'json', 'yaml', 'xml'])('with the description saved as %s', (format) => {
  const open = async () =>
    recorded(
      format
        ? await parseDescription(
            await formatDescription(
              readDescription(description, { url: 'https://h.test' }),
              format,
            ),
          )
        : description,
    );

  test.each([
    ['GET /bikes?id=5&colour=red', (app) => app.listBikes({ id: 5, colour: 'red' }).get()],
    ['GET /bikes?id=5', (app) => app.listBikes({ id: 5 }).get()],
    ['DELETE /bikes/5', (app) => app.listBikes({ id: 5 }).delete()],
    ['GET /bikes/5/repairs', (app) => app.listBikes({ id: 5 }).repairs.get()],
    ['GET /bikes/5', (app) => app.bikes({ id: 5 }).get()],
    ['GET /bikes?id=5&colour=red', (app) => app.bikes({ id: 5, colour: 'red' }).get()],
    ['DELETE /bikes/5', (app) => app.bikes({ id: 5, colour: undefined }).delete()],
    ['DELETE /bikes/5', (app) => app.listBikes({ id: 5 })({ colour: 'red' }).delete()],
    ['GET /bikes?colour=red', (app) => app.bikes({ id: undefined, colour: 'red' }).get()],
    ['DELETE /keys/old?key=mine', (app) => app.keys('old', { key: 'mine' }).delete()],
    ['DELETE /keys/old?key=mine', (app) => app.dropKey({ key: 'old' })({ key: 'mine' }).delete()],
    [
      'DELETE /keys/old',
      (app) =>
        app
          .$with({ params: { key: 'k' } })
          .dropKey({ key: 'old' })
          .delete(),
    ],
    ['DELETE /b?tags=true', (app) => app.dropBoxTags('b').delete()],
    ['DELETE /b', (app) => app.dropBox('b').delete()],
    ['DELETE /b', (app) => app('b').delete()],
    ['PUT /b?tags=true', (app) => app('b').put()],
    ['POST /rpc?Action=A', (app) => app.doA.post()],
    ['POST /rpc?Action=B&Version=3', (app) => app.rpc({ Action: 'B' }).post()],
    ['POST /rpc?Action=Z', (app) => app.doA.post({ searchParams: { Action: 'Z' } })],
    ['POST /rpc', (app) => app.rpc.post()],
    ['GET /things?ids=1&ids=2', (app) => app.things({ ids: [1, 2] }).get()],
    ['DELETE /things?ids=1,2', (app) => app.things({ ids: [1, 2] }).delete()],
    [
      'GET /things?size=2&sort=a&sort=b',
      (app) => app.things({ page: { size: 2, sort: ['a', 'b'] } }).get(),
    ],
    ['GET /things?day=2024-05-06', (app) => app.things({ day }).get()],
    ['GET /things?url=/a?b:c%26d%23', (app) => app.things({ url: '/a?b:c&d#' }).get()],
    ['GET /days/2024-05-06', (app) => app.days(day).get()],
    ['GET /scopes/a/b', (app) => app.scopes('a/b').get()],
    ['GET /files/a/b', (app) => app.files('a/b').get()],
    ['POST /rides/r1/cancel', (app) => app.rides('r1').cancel.post()],
    ['GET /rides?page=2', (app) => app.rides({ page: 2 }).get()],
    ['GET /m/a.json', (app) => app.m.$child('{Sid}.json')('a').get()],
  ])('%s is sent (%#)', async (line, send) => {
    const { app, lines } = await open();
    await send(app);
    expect(lines()).toEqual([line]);
  });

  test('header params are sent by name, and constant ones unasked', async () => {
    const { app, requests } = await open();
    await app.doA.post();
    await app.doA.post({ headers: { 'x-version': '1' } });
    await app.things({ 'X-Tenant': 7 }).delete();
    expect(requests.map(({ headers }) => [...headers])).toEqual([
      [['x-version', '2']],
      [['x-version', '1']],
      [['x-tenant', '7']],
    ]);
  });
});

test('a node that stands for an operation shows its constants', () => {
  expect(recorded(description).app.dropBoxTags('b').path).toBe('/b?tags=true');
});

test('a 4xx names the required params that were not sent', async () => {
  const { app } = recorded(description, { answer: () => new Response(null, { status: 400 }) });
  expect((await errorOf(app.things.delete())).message.split('\n').slice(1)).toEqual([
    "The required header param 'X-Tenant' was not sent.",
    "The required query param 'why' was not sent.",
  ]);
  expect((await errorOf(app.things({ why: 1, 'X-Tenant': 2 }).delete())).message).not.toContain(
    'required',
  );
});

test('an error shows the $child that works', () => {
  const { app } = recorded(description);
  expect(() => app.tag.get()).toThrow(".$child('get').get()");
  expect(() => app.m('a').get()).toThrow(".$child('{Sid}.json')(…).get()");
});

test('a path’s collectionFormat is obeyed', () => {
  const parameters = [path('ids', { type: 'array', collectionFormat: 'pipes' })];
  const { app } = recorded({ swagger: '2.0', paths: { '/a/{ids}': { get: { parameters } } } });
  expect(app.a([1, 2]).path).toBe('/a/1%7C2');
});

test('of two servers that differ only in their scheme, https is taken', () => {
  const servers = [{ url: 'http://h/v1' }, { url: 'https://other' }, { url: 'https://h/v1' }];
  expect(readDescription(openApi({ '/a': { get: {} } }, { servers })).uriFor('a')).toBe(
    'https://h/v1/a',
  );
});

test.each([undefined, '', '..'])(
  'an id of %j beside a query never deletes the collection',
  (id) => {
    const { app } = recorded(description);
    expect(() => app.bikes({ id, colour: 'red' }).delete()).toThrow("'id'");
    expect(() => app.listBikes({ id }).delete()).toThrow("'id'");
  },
);
