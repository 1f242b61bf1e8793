import assert from 'node:assert';
import { hc } from 'hono/client';
import { Client } from 'ketting';
import ky from 'ky';
import createClient from 'openapi-fetch';
import { blogAt } from './blog.js';
import { interleave, report, startChild, target, timeAsyncCalls } from './measure.js';

const { message: origin, stop } = await startChild('json-server.js');
const urlOf = (id) => `${origin}/users/${id}/articles/recent`;
const [app, hono, openapi, ketting] = [
  blogAt(origin),
  hc(origin),
  createClient({ baseUrl: origin }),
  new Client(origin),
];
const json = async (response) => (await response).json();

const contenders = {
  fetch: (id) => json(fetch(urlOf(id))),
  // pathto and ky both have their defaults: two retries and a timeout of ten seconds.
  pathto: (id) => app.users[id].articles.recent.get().json(),
  ky: (id) => ky.get(urlOf(id)).json(),
  'Hono hc': (id) => json(hono.users[':id'].articles.recent.$get({ param: { id } })),
  'openapi-fetch': async (id) =>
    (await openapi.GET('/users/{id}/articles/recent', { params: { path: { id } } })).data,
  Ketting: async (id) => (await ketting.go(urlOf(id)).refresh()).data,
};
for (const get of Object.values(contenders)) assert.equal((await get(1))[0].id, 1);

const times = await interleave(contenders, 41, timeAsyncCalls(300));
stop();
report('A chained GET with .json(), over loopback', times, 'µs', 'fetch');
target('times ky’s time:', times.pathto / times.ky, { atMost: 1.1 });
