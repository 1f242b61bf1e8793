import { DescriptionError } from '../errors.js';
import { parseData } from '../formats/parse.js';
import { readData } from '../formats/read.js';
import { UntrustedReference } from '../formats/reader.js';
import { decodeText } from '../formats/text/decode.js';
import { charsetOf } from '../http/body/read.js';
import { resolveLink } from '../http/urls.js';
import { checkSize } from '../model/limits.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { isSameServer } from '../util/origins.js';
import { messageOf, quote } from '../util/text.js';
import { download } from './download.js';
import { ask, inBatches, type Search } from './search.js';

const maxFiles = 2000;

/** A description that discovery has read. */
export interface Description {
  templates: ResourceTemplates;
  /** Where it was found. */
  url: URL;
  /** Reads it again, with a base for the case that it names none. */
  under(base: string): ResourceTemplates;
}

/** Reads a description, and fetches the files that its `$ref`s need until none is missing. */
export async function readWithFiles(
  search: Search,
  data: unknown,
  url: URL,
  bytes: number,
): Promise<Description> {
  const files = new Map<string, unknown>();
  const source = {
    url,
    origin: url.origin === search.url.origin ? url.origin : search.finalUrl.origin,
    files,
  };
  let size = bytes;

  async function fetchFile(file: string): Promise<unknown> {
    const lead = `A $ref leads to ${quote(file)}`;
    const address = resolveLink(file, url);
    const isOwn =
      address &&
      (search.client.trusts(address.origin) ||
        isSameServer(address.origin, search.finalUrl.origin));
    if (!isOwn) throw new UntrustedReference(`${lead}, whose origin is not in trustedOrigins`);
    const { response } = await ask(search, 'GET', address.href);
    if (!response.ok) throw new DescriptionError(`${lead}, which answered ${response.status}`);
    const body = await download(search, response, search.maxBytes - size);
    size += body.length;
    checkSize(size, search.maxBytes, 'with the files that it refers to');
    return parseBytes(search, response, body).catch((cause) => {
      throw new DescriptionError(`${lead}. ${messageOf(cause)}`, { cause });
    });
  }

  /** The reader throws a file's failure, unless it can do without that file. */
  async function keep(file: string): Promise<void> {
    const content = await fetchFile(file).catch((error) => {
      if (!(error instanceof DescriptionError) || size > search.maxBytes) throw error;
      return error;
    });
    files.set(file, content);
  }

  for (;;) {
    const wanted = new Set<string>();
    const templates = readData(data, { ...source, wanted });
    if (wanted.size === 0)
      return { templates, url, under: (base) => readData(data, { ...source, base }) };
    if (files.size + wanted.size > maxFiles)
      throw new DescriptionError(`Its $refs exceed the limit of ${maxFiles} files`);
    for (const batch of inBatches([...wanted])) await Promise.all(batch.map(keep));
  }
}

export async function parseBytes(
  { maxBytes }: Search,
  response: Response,
  bytes: Uint8Array,
): Promise<unknown> {
  checkSize(bytes.length, maxBytes);
  return parseData(decodeText(bytes, charsetOf(response)), maxBytes);
}
