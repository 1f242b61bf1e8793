import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { declareApi } from '../typegen/nodes.js';
import { currentFormat, formatOf } from '../typegen/prelude.js';
import { quote } from '../util/text.js';
import type { Invocation } from './arguments.js';
import type { Subject } from './source.js';
import { warn } from './terminal.js';

/** `pathto types` */
export async function run({ app, unresolved }: Subject, { out, check }: Invocation): Promise<void> {
  const types = declareApi(app.$templates);
  for (const problem of unresolved) warn(`${problem.replace(/\.$/, '')}. Its type is unknown.`);
  if (out === undefined) return void process.stdout.write(types);
  if (!check) {
    await mkdir(dirname(out), { recursive: true });
    return writeFile(out, types);
  }

  const saved = await readFile(out, 'utf8').catch((error) => {
    if (error.code !== 'ENOENT') throw error;
    return undefined;
  });
  // Git and editors may have changed the line ends, or added a byte-order mark.
  if (saved?.replace(/^\ufeff/, '').replaceAll('\r\n', '\n') === types) return;
  throw new Error(
    `${quote(out)} ${whyDifferent(saved)}. Run this again without --check to write it.`,
  );
}

function whyDifferent(saved: string | undefined): string {
  if (saved === undefined) return 'does not exist';
  const format = formatOf(saved);
  if (format === undefined || format === currentFormat) return 'is out of date';
  return `was written by ${format < currentFormat ? 'an older' : 'a newer'} pathto, so it differs even if the API has not changed. Generate it again`;
}
