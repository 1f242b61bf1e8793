import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { discover, readDescription } from 'pathto';
import { expect, onTestFinished, test } from 'vitest';
import { recorded } from '../support/openapi.js';
import { serve } from '../support/servers.js';

const reference = (path) => ({ '@odata.id': `/redfish/v1/${path}` });
const root = {
  ...reference(''),
  RedfishVersion: '1.15.0',
  Systems: reference('Systems'),
  Links: { Sessions: reference('SessionService/Sessions') },
};

test.each([
  ['/redfish/v1/', 2],
  ['/redfish/v1/Systems/1', 3],
  ['/', 60],
])("Redfish's root is found from %s, within %i requests", async (path, most) => {
  const system = { ...reference('Systems/1'), Boot: { Options: reference('Options') } };
  const server = await serve({
    '/redfish/v1/': { json: root },
    '/redfish/v1/Systems/1': { json: system },
  });
  const bmc = await discover(server.origin + path);
  expect(server.requests.length).toBeLessThanOrEqual(most);
  expect([bmc.Systems.path, bmc.Sessions.path]).toEqual(['/Systems', '/SessionService/Sessions']);
  expect((await bmc.Systems(1).$links()).map(({ rel }) => rel)).toEqual(['self', 'Boot.Options']);
});

test('the body of a 404 is read to its end, so that its connection is not cut', async () => {
  const cut = [];
  const server = createServer((socket) => {
    socket.on('error', () => {});
    socket.once('data', async (head) => {
      const isRoot = String(head).includes(' /redfish/v1/ ');
      const body = isRoot ? JSON.stringify(root) : 'Not here';
      socket.write(`HTTP/1.0 ${isRoot ? 200 : 404} -\r\nContent-Type: application/json\r\n\r\n`);
      if (String(head).startsWith('HEAD')) return socket.end();
      await sleep(20);
      if (socket.readableEnded || socket.destroyed) cut.push(String(head).split('\r')[0]);
      socket.end(body);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  await discover(`http://127.0.0.1:${server.address().port}/redfish/v1/nothing`);
  expect(cut).toEqual([]);
});

test.each([
  [{ href: 'widgets?type=big' }, undefined, '/v1/widgets?type=big'],
  [{ href: '/widgets?type=big' }, undefined, '/widgets?type=big'],
  [{ hrefTemplate: 'search?q={q}' }, { q: 'a b' }, '/v1/search?q=a%20b'],
  [{ hrefTemplate: '?v=1{&q}' }, { q: 'a' }, '/v1/?v=1&q=a'],
])('JSON Home keeps the query of %j', (resource, params, expected) => {
  const templates = readDescription({ resources: { it: resource } }, { url: 'https://h.test/v1/' });
  const { it } = recorded(templates).app;
  expect((params ? it(params) : it).uri).toBe(`https://h.test${expected}`);
});

test("no connection to Python's HTTPServer is kept open", async () => {
  const headers = { server: 'BaseHTTP/0.6 Python/3.11' };
  const links = { _links: { books: { href: '/books' } } };
  const { origin, requests } = await serve(({ url }) =>
    url === '/' ? { headers, json: links } : { status: 404 },
  );
  await discover(origin);
  expect(new Set(requests.map((request) => request.headers.connection))).toEqual(
    new Set(['close']),
  );
});
