// Builds dist/: bundles, since loading a hundred small files would slow every script down.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const entries = {
  index: 'src/index.ts',
  test: 'src/testing/index.ts',
  server: 'src/server/index.ts',
  express: 'src/server/adaptors/express.ts',
  fastify: 'src/server/adaptors/fastify.ts',
  hono: 'src/server/adaptors/hono.ts',
  msw: 'src/server/adaptors/msw.ts',
};
const isPackage = (id) => /^[@a-z](?!:)/i.test(id) && !id.startsWith('src/');
const common = { platform: 'neutral', experimental: { attachDebugInfo: 'none' } };
// The declarations have the documentation.
const comments = { jsdoc: false };
// What is not imported on demand goes into two files: one that the server half needs too, and the rest.
const groups = [
  {
    name: 'core',
    test: /src.(?:util|errors|template|model|formats|http.urls)/,
    tags: ['$initial'],
  },
  { name: 'client', test: /src.(?:http|links|chain|discover|create-app)/, tags: ['$initial'] },
];
const output = { chunkFileNames: 'chunks/[name].js', comments, codeSplitting: { groups } };

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });

await build({
  ...common,
  input: { ...entries, 'cli/main': 'src/cli/main.ts' },
  external: isPackage,
  output: { ...output, dir: 'dist' },
});

// Jest has a loader of its own, which takes no ES module. So this copy has ky, which is one, inside.
await build({
  ...common,
  input: entries,
  external: (id) => isPackage(id) && id !== 'ky',
  output: { ...output, dir: 'dist/cjs', format: 'cjs', dynamicImportInCjs: false, strict: true },
});
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
writeFileSync('dist/cjs/ky.LICENSE', readFileSync('node_modules/ky/license'));
cpSync('dist/types', 'dist/cjs/types', { recursive: true });
