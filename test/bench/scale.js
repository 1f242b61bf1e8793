import { createApp, readDescription } from '../../dist/index.js';
import { interleave, report, target, timeCalls } from './measure.js';

function applicationOf(routes) {
  const paths = {};
  for (let n = 0; n < routes / 4; n++) {
    for (const tail of ['', '/{id}', '/{id}/notes', '/{id}/notes/{note}'])
      paths[`/r${n}s${tail}`] = { get: {} };
  }
  const document = { openapi: '3.1.0', servers: [{ url: 'http://h.test' }], paths };
  const templates = readDescription(document);
  // The same number of routes is used of each, spread over the whole.
  const names = Array.from({ length: 256 }, (_, n) => `r${Math.floor((n * routes) / 1024)}s`);
  return { document, templates, app: createApp(templates), names };
}

const sizes = { '5,000 routes': applicationOf(5000), '50,000 routes': applicationOf(50_000) };
const once = (work) => {
  gc();
  return timeCalls(1)(work) / 1000;
};

const rows = [
  [
    'Load, and build every template',
    'ms',
    15,
    ({ document }) => once(() => readDescription(document).all()),
  ],
  ['Print', 'ms', 15, ({ templates }) => once(() => String(templates))],
  [
    'Look up',
    'µs',
    1.5,
    ({ app, names }) => timeCalls(20_000)((n) => app[names[n & 255]](1).notes(2).uri),
  ],
  [
    'Match',
    'µs',
    15,
    ({ templates, names }) =>
      timeCalls(20_000)(
        (n) => templates.match(`http://h.test/${names[n & 255]}/1/notes`).template.name,
      ),
  ],
];
for (const [title, unit, atMost, sample] of rows) {
  const times = await interleave(sizes, 7, sample);
  report(title, times, unit, '5,000 routes');
  target('times the cost:', times['50,000 routes'] / times['5,000 routes'], { atMost });
}
