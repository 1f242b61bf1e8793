import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { interleave, report, startChild, target } from './measure.js';

const { message: origin, stop } = await startChild('distant-api.js');
const home = mkdtempSync(join(tmpdir(), 'pathto-'));
const env = { ...process.env, PATHTO_HOME: home, PATHTO_AUTH: '' };
const pathto = (...args) =>
  execFileSync(process.execPath, ['dist/cli/main.js', ...args], { env, stdio: 'pipe' });

/** The server answers each call with the number of requests since the last one. */
const requests = {};
function timeRun(source) {
  const start = performance.now();
  requests[source] = Number(pathto('repl', source, '-e', 'app.count.get().json()'));
  return performance.now() - start;
}

pathto('profile', 'add', 'api', origin);
const times = await interleave({ profile: '@api', 'no profile': origin }, 21, timeRun);
assert.equal(requests['@api'], 1);
report('One call with repl -e, at 30 ms a round trip', times, 'ms', 'no profile');
console.log(`  requests before the call: ${requests['@api']} against ${requests[origin]}`);
target('times the same without a profile:', times.profile / times['no profile'], { atMost: 1 });
rmSync(home, { recursive: true });
stop();
