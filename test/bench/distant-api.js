// An API that answers after 30 ms, with its description where Spring has it and no link to it.
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const description = JSON.stringify({ openapi: '3.1.0', paths: { '/count': { get: {} } } });
let requests = 0;

const server = createServer(async ({ url, headers }, response) => {
  const before = requests;
  requests = url === '/count' ? 0 : requests + 1;
  await sleep(30);
  if (url === '/count') return response.end(String(before));
  if (url !== '/v3/api-docs') return response.writeHead(404).end();
  if (headers['if-none-match'] === '"1"') return response.writeHead(304).end();
  response.writeHead(200, { 'content-type': 'application/json', etag: '"1"' }).end(description);
});
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
