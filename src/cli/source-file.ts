import { createReadStream } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AppOptions } from '../chain/types.js';
import { createApp } from '../create-app.js';
import { DescriptionError } from '../errors.js';
import { loadFromDisk } from '../formats/disk.js';
import { readWithFiles } from '../formats/files.js';
import { parseData } from '../formats/parse.js';
import { UntrustedReference } from '../formats/reader.js';
import { checkSize, defaultMaxDescriptionBytes } from '../model/limits.js';
import { messageOf, quote } from '../util/text.js';
import { UsageError } from './target.js';

/** The application of a description on disk, or on standard input. */
export async function loadFile(source: string, options: AppOptions, withSchemas: boolean) {
  const path = source.startsWith('file:') ? fileURLToPath(source) : source;
  const bytes = await read(path);
  const { templates, unresolved } = await readWithFiles(
    await parseData(bytes),
    { location: source === '-' ? undefined : pathToFileURL(path) },
    { load: loadNeighbour, maxBytes: defaultMaxDescriptionBytes, size: bytes.length, withSchemas },
  );
  return { app: createApp(templates, options), unresolved };
}

/** With no URL to discover, no origin is trusted. Standard input may have come from anywhere. */
async function loadNeighbour(file: string, limit: number) {
  if (file.startsWith('file:')) return loadFromDisk(file, limit);
  if (URL.canParse(file))
    throw new UntrustedReference('which is not fetched for a description on disk');
  throw new DescriptionError('which standard input cannot lead to. Name the file as SOURCE');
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
    if (code === 'ENOENT') throw noFile(source);
    throw code ? new Error(`Cannot read ${quote(source)}: ${messageOf(error)}`) : error;
  }
  return Buffer.concat(chunks);
}

export function noFile(path: string): Error {
  return new Error(`There is no file ${quote(path)}. A URL begins with http:// or https://.`);
}
