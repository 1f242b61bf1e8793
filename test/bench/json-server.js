import { createServer } from 'node:http';

function pageOfBooks(host, url) {
  const offset = Number(url.split('=')[1] ?? 0);
  const results = Array.from({ length: 100 }, (_, n) => ({
    id: offset + n,
    title: `Book ${offset + n}`,
    author: `http://${host}/authors/${n}`,
  }));
  const next = offset + 100 < 100_000 ? `http://${host}/books?offset=${offset + 100}` : null;
  return JSON.stringify({ count: 100_000, next, results });
}

const server = createServer(({ method, url, headers }, response) => {
  response.setHeader('content-type', 'application/json');
  if (method === 'HEAD')
    response.setHeader('link', '</described_routes>; rel=describedby; meta=ResourceTemplates');
  if (url === '/described_routes')
    return response.end('[{"name":"articles","path_template":"/articles"}]');
  if (url.startsWith('/books')) return response.end(pageOfBooks(headers.host, url));
  if (headers.authorization)
    response.setHeader('set-cookie', `user=${headers.authorization}; Path=/`);
  response.end('[{"id":1,"title":"Hello, world"}]');
});
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
