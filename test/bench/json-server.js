import { createServer } from 'node:http';

const server = createServer(({ method, url, headers }, response) => {
  response.setHeader('content-type', 'application/json');
  if (method === 'HEAD')
    response.setHeader('link', '</described_routes>; rel=describedby; meta=ResourceTemplates');
  if (url === '/described_routes')
    return response.end('[{"name":"articles","path_template":"/articles"}]');
  if (headers.authorization)
    response.setHeader('set-cookie', `user=${headers.authorization}; Path=/`);
  response.end('[{"id":1,"title":"Hello, world"}]');
});
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
