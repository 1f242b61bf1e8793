import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { declareApi } from '../typegen/nodes.js';
import { quote } from '../util/text.js';
import type { Invocation } from './arguments.js';
import type { Loaded } from './source.js';

/** `pathto types` */
export async function run(description: Loaded, { out, check }: Invocation): Promise<void> {
  const types = declareApi(description);
  if (out === undefined) return void process.stdout.write(types);
  if (!check) {
    await mkdir(dirname(out), { recursive: true });
    return writeFile(out, types);
  }

  const saved = await readFile(out, 'utf8').catch((error) => {
    if (error.code !== 'ENOENT') throw error;
  });
  // Git and editors may have changed the line ends, or added a byte-order mark.
  if (saved?.replace(/^\ufeff/, '').replaceAll('\r\n', '\n') === types) return;
  throw new Error(
    `${quote(out)} ${saved === undefined ? 'does not exist' : 'is out of date'}. Run this again without --check to write it.`,
  );
}
