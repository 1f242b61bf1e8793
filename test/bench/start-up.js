import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { interleave, report, startChild, target } from './measure.js';

const { message: origin, stop } = await startChild('json-server.js');
const discovering = {
  pathto: `
    import { discover } from 'pathto';
    const app = await discover('${origin}');
    console.log((await app.articles.get().json())[0].id);`,
  ky: `
    import ky from 'ky';
    await ky.head('${origin}');
    await ky.get('${origin}/described_routes').json();
    console.log((await ky.get('${origin}/articles').json())[0].id);`,
};

const calling = {
  pathto: `
    import { pathTo } from 'pathto';
    console.log((await pathTo('${origin}').articles.get().json())[0].id);`,
  ky: `
    import ky from 'ky';
    console.log((await ky.get('${origin}/articles').json())[0].id);`,
};

function timeScript(script) {
  const start = performance.now();
  assert.equal(execFileSync(process.execPath, ['--input-type=module', '-e', script]), '1\n');
  return performance.now() - start;
}

for (const [title, scripts, atMost] of [
  ['A whole script that discovers and makes one call', discovering, 1.08],
  ['A whole script that makes one call with pathTo', calling, 1.1],
]) {
  const times = await interleave(scripts, 101, timeScript);
  report(title, times, 'ms', 'ky');
  target('times the same requests on ky:', times.pathto / times.ky, { atMost });
}
stop();
