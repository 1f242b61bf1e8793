import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { run } from './run.js';

/** A new project that has installed the packed package and these others. */
export async function projectWith(packages, manifest = {}) {
  const folder = mkdtempSync(join(inject('scratch'), 'project-'));
  const write = (file, text) => writeFileSync(join(folder, file), text);
  write('package.json', JSON.stringify(manifest));
  await run(
    folder,
    'npm',
    'install',
    '--no-audit',
    '--prefer-offline',
    inject('tarball'),
    ...packages,
  );
  return { folder, write, node: (...args) => run(folder, process.execPath, ...args) };
}
