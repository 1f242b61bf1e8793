// Lets vitest.config.js sort the test files into projects by what they import.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const importStatement = /^import [^;]*?from '([^']+)'/gm;

/** The test files in a folder and below it, but for those in the subfolders with these names. */
export function testFiles(folder, skipped = []) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (entry.name === 'node_modules' || skipped.includes(entry.name)) return [];
    if (entry.isDirectory()) return testFiles(path);
    return path.endsWith('.test.js') ? [path] : [];
  });
}

/** Whether a file imports `node:child_process`, itself or through other JavaScript files. */
export function startsProcesses(file) {
  const statements = readFileSync(file, 'utf8').matchAll(importStatement);
  const imported = Array.from(statements, ([, target]) => target);
  if (imported.includes('node:child_process')) return true;
  // An import of the source names a .js file that does not exist, since the source is TypeScript.
  return imported
    .filter((target) => target.startsWith('.'))
    .map((target) => posix.join(posix.dirname(file), target))
    .filter((helper) => existsSync(helper))
    .some(startsProcesses);
}
