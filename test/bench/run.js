// Runs every benchmark, or those named on the command line, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const all = [
  'expand',
  'chain',
  'request',
  'start-up',
  'items',
  'prefetch',
  'throttle',
  'profile',
  'test-client',
  'github',
  'scale',
  'bundle',
  'server',
  'types',
  'heap',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  if (!all.includes(name))
    throw new Error(`There is no benchmark '${name}', only ${all.join(', ')}`);
  execFileSync(
    process.execPath,
    ['--expose-gc', fileURLToPath(new URL(`${name}.js`, import.meta.url))],
    { stdio: 'inherit' },
  );
}
