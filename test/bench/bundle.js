import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { report, target } from './measure.js';

/** Kilobytes of the entry and of the chunks that it imports statically, minified and gzipped. */
async function sizeOf(contents, { splitting = true } = {}) {
  const stdin = { contents, resolveDir: 'test/bench' };
  const { outputFiles, metafile } = await build({
    stdin,
    bundle: true,
    minify: true,
    splitting,
    format: 'esm',
    outdir: 'out',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  const loaded = new Set(['out/stdin.js']);
  for (const file of loaded) {
    for (const { kind, path } of metafile.outputs[file].imports)
      if (kind === 'import-statement') loaded.add(path);
  }
  const files = outputFiles.filter(({ path }) => [...loaded].some((name) => path.endsWith(name)));
  return files.reduce((sum, file) => sum + gzipSync(file.contents, { level: 9 }).length, 0) / 1000;
}

const sizes = {
  pathto: await sizeOf("export { discover } from '../../dist/index.js'"),
  'pathto with its readers': await sizeOf(
    "export { discover, parseDescription } from '../../dist/index.js'",
  ),
  'ky with http-link-header': await sizeOf(
    "export { default as ky } from 'ky'; export { default } from 'http-link-header'",
  ),
  'openapi-client-axios': await sizeOf("export { default } from 'openapi-client-axios'"),
  'swagger-client': await sizeOf("export { default } from 'swagger-client'"),
};
report('What a browser loads for discover()', sizes, 'KB', 'pathto');
target('KB:', sizes.pathto, { atMost: 50 });

const inOneFile = (name) =>
  sizeOf(`export { ${name} } from '../../dist/index.js'`, { splitting: false });
const pages = {
  pathTo: await inOneFile('pathTo'),
  createApp: await inOneFile('createApp'),
  discover: await inOneFile('discover'),
};
report('A page bundled into one file', pages, 'KB', 'pathTo');
for (const [name, size] of Object.entries(pages)) target(`KB for ${name}:`, size, { atMost: 90 });
