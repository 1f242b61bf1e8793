// 100 pages of 10 items in three styles of paging, each answered after 30 ms.
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const itemsFrom = (start) => Array.from({ length: 10 }, (_, index) => ({ id: start + index }));

const server = createServer(async ({ url }, response) => {
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  const page = Number(searchParams.get('page') ?? 1);
  const start = Number(searchParams.get('offset') ?? (page - 1) * 10);
  const data = start < 1000 ? itemsFrom(start) : [];
  await sleep(30);
  response.setHeader('content-type', 'application/json');
  if (pathname === '/linked' && page < 100)
    response.setHeader('link', `<?page=${page + 1}>; rel="next", <?page=100>; rel="last"`);
  response.end(JSON.stringify(pathname === '/linked' ? { data } : { data, total: 1000 }));
});
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
