import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { interleave, report, startChild, target } from './measure.js';

const { message: origin, stop } = await startChild('json-server.js');
const scripts = {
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

const times = await interleave(scripts, 101, (script) => {
  const start = performance.now();
  assert.equal(execFileSync(process.execPath, ['--input-type=module', '-e', script]), '1\n');
  return performance.now() - start;
});
stop();
report('A whole script that discovers and makes one call', times, 'ms', 'ky');
target('times the same three requests on ky:', times.pathto / times.ky, { atMost: 1.08 });
