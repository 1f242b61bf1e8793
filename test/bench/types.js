import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { githubFile } from '../interop/documents.js';
import { interleave, report, target } from './measure.js';

const folder = 'build/bench';
mkdirSync(folder, { recursive: true });
execFileSync(process.execPath, [
  'dist/cli/main.js',
  'types',
  githubFile,
  '--out',
  `${folder}/github.d.ts`,
]);
const programOf = (type) => `import { createApp } from 'pathto';
  export const repo = await createApp<${type}>({}).repos('o', 'r').get().json();`;
writeFileSync(`${folder}/typed.ts`, programOf("import('./github.js').Api"));
writeFileSync(`${folder}/untyped.ts`, programOf("import('pathto').App"));

for (const [version, compiler] of [
  ['7', ['node_modules/typescript/bin/tsc', '--ignoreConfig']],
  ['5', ['test/bench/node_modules/typescript/bin/tsc', '--typeRoots', folder]],
]) {
  const times = await interleave({ untyped: 'untyped.ts', GitHub: 'typed.ts' }, 3, (file) => {
    const start = performance.now();
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
    execFileSync(process.execPath, [...compiler, ...flags, `${folder}/${file}`], {
      stdio: 'inherit',
    });
    return (performance.now() - start) / 1000;
  });
  report(`Check a file with TypeScript ${version}, without skipLibCheck`, times, 's', 'untyped');
  target('seconds:', times.GitHub, { atMost: 2 });
}
