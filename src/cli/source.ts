import { createReadStream } from 'node:fs';
import type { App } from '../chain/types.js';
import { createApp } from '../create-app.js';
import { discover } from '../discover.js';
import { parseDescription } from '../formats/index.js';
import { isNetworkError, reasonOf } from '../http/failure/network-errors.js';
import { showUrl } from '../http/urls.js';
import { checkSize } from '../model/limits.js';
import { messageOf, quote } from '../util/text.js';
import { type Invocation, UsageError } from './arguments.js';
import { withProgress } from './terminal.js';

/** Discovers a URL, or reads a file or standard input. */
export async function load({ source, headers, base }: Invocation): Promise<App> {
  if (/^https?:\/\//i.test(source)) {
    const shown = showUrl(source);
    return withProgress(`Discovering ${shown}`, discover(source, { headers, base })).catch(
      (error) => {
        throw isNetworkError(error) && error.cause
          ? new Error(`Cannot reach ${shown}: ${reasonOf(error)}`)
          : error;
      },
    );
  }
  return createApp(await parseDescription(await read(source)), { headers, base });
}

async function read(source: string): Promise<Uint8Array> {
  if (source === '-' && process.stdin.isTTY) {
    throw new UsageError(
      '- reads a description that is piped in, as in: rails routes | pathto routes -',
    );
  }
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of source === '-' ? process.stdin : createReadStream(source)) {
      size += chunk.length;
      checkSize(size);
      chunks.push(chunk);
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT')
      throw new Error(`There is no file ${quote(source)}. A URL begins with http:// or https://.`);
    throw code ? new Error(`Cannot read ${quote(source)}: ${messageOf(error)}`) : error;
  }
  return Buffer.concat(chunks);
}
