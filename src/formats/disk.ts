import { DescriptionError } from '../errors.js';
import { messageOf } from '../util/text.js';

/** The bytes of a file, or more than `limit` of them. It fails as a `Loader`'s `load` does. */
export async function loadFromDisk(file: string, limit: number): Promise<{ bytes: Uint8Array }> {
  // An import of `node:fs` would break the bundle of every web page.
  const fs = globalThis.process?.getBuiltinModule?.('node:fs');
  if (!fs) throw new DescriptionError('which only Node 20.16 and later can read');
  const url = new URL(file);
  try {
    // Reading a pipe or a device might never end.
    if (!(await fs.promises.stat(url)).isFile()) throw new Error('it is not a file');
    const chunks: Buffer[] = [];
    for await (const chunk of fs.createReadStream(url, {
      end: Math.min(Math.floor(limit), 2 ** 32),
    }))
      chunks.push(chunk);
    return { bytes: Buffer.concat(chunks) };
  } catch (cause) {
    const isMissing = Object(cause).code === 'ENOENT';
    const problem = isMissing ? 'does not exist' : `cannot be read: ${messageOf(cause)}`;
    throw new DescriptionError(`which ${problem}`, { cause });
  }
}
