import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src/', import.meta.url));

// Each of these needs more than `npm ci` installs, or takes long.
const separate = ['limits', 'conformance', 'package', 'interop'];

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
          name: 'unit',
          include: ['test/**/*.test.js'],
          exclude: ['**/node_modules/**', ...separate.map((name) => `test/${name}/**`)],
          setupFiles: ['test/support/seed.js'],
          execArgv: ['--expose-gc'],
        },
      },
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
