import assert from 'node:assert';
import { hc } from 'hono/client';
import { pathTo } from '../../dist/index.js';
import { blogAt } from './blog.js';
import { interleave, report, target, timeCalls } from './measure.js';

const ids = Array.from({ length: 256 }, (_, n) => `dojo${n}`);
const [app, client] = [blogAt('http://blog.test'), hc('http://blog.test')];
const open = pathTo('http://blog.test');
const contenders = {
  'pathto, open': (n) => open.users(ids[n & 255]).articles.recent.uri,
  pathto: (n) => app.users[ids[n & 255]].articles.recent.uri,
  'Hono hc': (n) => client.users[':id'].articles.recent.$url({ param: { id: ids[n & 255] } }).href,
};
assert.equal(contenders.pathto(7), contenders['Hono hc'](7));
assert.equal(contenders['pathto, open'](7), contenders['Hono hc'](7));

const times = await interleave(contenders, 21, timeCalls(30_000));
report('Build app.users[id].articles.recent.uri', times, 'µs', 'pathto');
target('times as fast as hc:', times['Hono hc'] / times.pathto, { atLeast: 2 });
target('an open node, times as fast as hc:', times['Hono hc'] / times['pathto, open'], {
  atLeast: 1,
});
