// Allows 200 requests in each second, counted from the first, and refuses the others with a 429.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

let run = { start: undefined, bySecond: [], carriedOut: [], refused: 0 };

const server = createServer(async (request, response) => {
  const body = await text(request);
  if (request.method === 'GET') {
    response.end(JSON.stringify(run));
    run = { start: undefined, bySecond: [], carriedOut: [], refused: 0 };
    return;
  }
  run.start ??= performance.now();
  const second = Math.floor((performance.now() - run.start) / 1000);
  run.bySecond[second] = (run.bySecond[second] ?? 0) + 1;
  if (run.bySecond[second] > 200) {
    run.refused++;
    response.writeHead(429, { 'retry-after': 1 }).end();
    return;
  }
  run.carriedOut.push(JSON.parse(body).id);
  response.writeHead(201).end();
});
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());
