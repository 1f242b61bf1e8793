import assert from 'node:assert';
import { once } from 'node:events';
import { connect } from 'node:net';
import { serveDescription } from '../../dist/server.js';
import { interleave, report, startChild, target, timeCalls } from './measure.js';

/** Requests a second, on ten connections. Raw sockets keep the client from being the bottleneck. */
async function throughput(port) {
  const [connections, each] = [10, 600];
  const start = performance.now();
  await Promise.all(
    Array.from({ length: connections }, async () => {
      const socket = connect(port, '127.0.0.1');
      let sent = 0;
      const send = () =>
        sent < each
          ? socket.write(`GET /r0s/u${sent++} HTTP/1.1\r\nHost: h\r\n\r\n`)
          : socket.destroy();
      socket.on('data', (chunk) => chunk.includes('"}') && send());
      send();
      await once(socket, 'close');
    }),
  );
  return (connections * each * 1000) / (performance.now() - start);
}

for (const framework of ['express', 'fastify', 'hono']) {
  const { message: ports, stop } = await startChild('framework-server.js', [framework]);
  for (const [name, port] of Object.entries(ports)) {
    assert.equal(
      (await fetch(`http://127.0.0.1:${port}/r0s/1`)).headers.has('link'),
      !name.startsWith('bare'),
    );
  }
  const rates = await interleave(ports, 21, throughput);
  stop();
  report(`Throughput of ${framework}`, rates, '/s', 'bare, 20 routes');
  target(
    'of the bare framework’s throughput:',
    rates['described, 20 routes'] / rates['bare, 20 routes'],
    { atLeast: 0.9 },
  );
  const growthOf = (kind) => rates[`${kind}, 20 routes`] / rates[`${kind}, 2000 routes`];
  target('times the cost with 2,000 routes:', growthOf('described'), { atMost: 1.5 });
  console.log(`  (the bare framework’s own cost grows ${growthOf('bare').toFixed(2)} times)`);
}

const coreWith = (count) =>
  serveDescription(
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`r${n}`, `(/:locale)/r${n}s/:id`])),
  );
const times = await interleave(
  { '20 routes': coreWith(20), '2,000 routes': coreWith(2000) },
  11,
  (core) => timeCalls(20_000)((n) => core.linkHeader(`/r${n % 20}s/u${n}`)),
);
report('The core’s Link header', times, 'µs', '20 routes');
target('times the cost with 2,000 routes:', times['2,000 routes'] / times['20 routes'], {
  atMost: 1.5,
});
