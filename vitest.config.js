import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { startsProcesses, testFiles } from './test/support/test-files.js';

const source = fileURLToPath(new URL('src/', import.meta.url));

// Each of these needs more than `npm ci` installs, or takes long.
const separate = ['limits', 'conformance', 'package', 'interop'];

const excluded = ['**/node_modules/**', ...separate.map((name) => `test/${name}/**`)];
const withProcesses = testFiles('test', separate).filter(startsProcesses);
const everyday = { setupFiles: ['test/support/seed.js'], execArgv: ['--expose-gc'] };

export default defineConfig({
  resolve: {
    alias: [
      { find: /^pathto$/, replacement: `${source}index.ts` },
      { find: /^pathto\/test$/, replacement: `${source}testing/index.ts` },
      { find: /^pathto\/server$/, replacement: `${source}server/index.ts` },
      { find: /^pathto\/(\w+)$/, replacement: `${source}server/adaptors/$1.ts` },
    ],
  },
  test: {
    testTimeout: 30_000,
    reporters: ['dot'],
    // Much of a test's time is spent waiting, so no core is kept free.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          ...everyday,
          name: 'unit',
          include: ['test/**/*.test.js'],
          exclude: [...excluded, ...withProcesses],
        },
      },
      // These are slower, and run what is in dist/, so they need a build.
      { extends: true, test: { ...everyday, name: 'processes', include: withProcesses } },
      ...separate.map((name) => ({
        extends: true,
        test: {
          name,
          include: [`test/${name}/*.test.js`],
          globalSetup: name === 'package' ? ['test/package/pack.js'] : [],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      })),
    ],
  },
});
