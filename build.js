// Builds dist/: bundles, since loading a hundred small files would slow every script down.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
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
// `imports` in package.json chooses one of these, so that a page's bundle has no tough-cookie.
const cookieJars = {
  'platform/tough-cookie': 'src/platform/tough-cookie.ts',
  'platform/tough-cookie.browser': 'src/platform/tough-cookie.browser.ts',
};
const isPackage = (id) => /^[@a-z](?!:)/i.test(id) && !id.startsWith('src/');
const common = {
  platform: 'neutral',
  resolve: { mainFields: ['main'] },
  experimental: { attachDebugInfo: 'none' },
};
// The declarations have the documentation.
const comments = { jsdoc: false };
// A few files, cut so that a page's bundler can leave out what it does not need at first. `core` is
// shared with the server half, and only `direct` leads to `readers` without an `import()`.
const groups = [
  [
    'core',
    /src.(?:util|errors|http.urls|model.(?!routes)|template.(?!colon|regex|forms|join|uri-template))/,
  ],
  ['client', /src.(?:options|http|links|chain|discover)|http-link-header/],
  [
    'readers',
    /src.(?:formats.(?!index|described-routes.write)|model|template.(?:colon|regex|forms))/,
  ],
  ['direct', /src.(?:formats|template)/],
].map(([name, test]) => ({ name, test, tags: ['$initial'] }));
const output = { chunkFileNames: 'chunks/[name].js', comments, codeSplitting: { groups } };

/** Turns `import('tough-cookie')` into the name that package.json resolves for each platform. */
const cookieJarByPlatform = {
  name: 'cookie-jar-by-platform',
  resolveId(id, _importer, { kind }) {
    if (id !== 'tough-cookie') return null;
    return { id: kind === 'dynamic-import' ? '#tough-cookie' : id, external: true };
  },
};

function tsc(args, stdio) {
  const command = ['node_modules/typescript/bin/tsc', ...args];
  return execFileSync(process.execPath, command, { stdio, encoding: 'utf8' });
}

/** Writes the declarations that the entries lead to. The others could never be imported. */
function writeDeclarations() {
  const all = 'dist/all-types';
  tsc(['--outDir', all], 'inherit');
  const roots = Object.values(entries).map((file) =>
    file.replace(/^src(.*)\.ts$/, `${all}$1.d.ts`),
  );
  const listing = tsc(['--ignoreConfig', '--listFilesOnly', '--module', 'nodenext', ...roots]);
  const reached = listing
    .trim()
    .split(/\r?\n/)
    .map((file) => relative(all, file))
    .filter((file) => !file.startsWith('..'));
  for (const file of reached) cpSync(`${all}/${file}`, `dist/types/${file}`);
  rmSync(all, { recursive: true });
}

rmSync('dist', { recursive: true, force: true });
writeDeclarations();

await build({
  ...common,
  input: { ...entries, ...cookieJars, 'cli/main': 'src/cli/main.ts' },
  plugins: [cookieJarByPlatform],
  // Importing one CommonJS file makes Node start a parser for those, which costs a script 2%.
  external: (id) => isPackage(id) && id !== 'http-link-header' && id !== 'tough-cookie',
  output: { ...output, dir: 'dist' },
});
cpSync('node_modules/http-link-header/LICENSE.md', 'dist/http-link-header.LICENSE');

// Jest has a loader of its own, which takes no ES module. So this copy has ky, which is one,
// inside.
await build({
  ...common,
  input: entries,
  external: (id) => isPackage(id) && id !== 'ky',
  output: { ...output, dir: 'dist/cjs', format: 'cjs', dynamicImportInCjs: false, strict: true },
});
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
cpSync('node_modules/ky/license', 'dist/cjs/ky.LICENSE');
cpSync('dist/types', 'dist/cjs/types', { recursive: true });
