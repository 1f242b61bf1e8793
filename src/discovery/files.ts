import { DescriptionError } from '../errors.js';
import { readData } from '../formats/read.js';
import { resolveHttpUrl } from '../http/urls.js';
import { checkSize } from '../model/limits.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { isSameServer } from '../util/origins.js';
import { messageOf, quote } from '../util/text.js';
import { ask, download, inBatches, parseBytes, type Search } from './search.js';

const maxFiles = 2000;

/** Reads a description, and fetches the files that its `$ref`s need until none is missing. */
export async function readWithFiles(
  search: Search,
  data: unknown,
  url: URL,
  bytes: number,
): Promise<ResourceTemplates> {
  const files = new Map<string, unknown>();
  const source = {
    url,
    origin: url.origin === search.url.origin ? url.origin : search.finalUrl.origin,
    files,
  };
  let size = bytes;

  async function fetchFile(file: string): Promise<void> {
    const origin = resolveHttpUrl(file)?.origin ?? '';
    if (!search.client.trusts(origin) && !isSameServer(origin, search.finalUrl.origin)) {
      throw new DescriptionError(
        `A $ref leads to ${quote(file)}, whose origin is not in trustedOrigins`,
      );
    }
    const { response } = await ask(search, 'GET', file);
    if (!response.ok)
      throw new DescriptionError(
        `A $ref leads to ${quote(file)}, which answered ${response.status}`,
      );
    const body = await download(search, response, search.maxBytes - size);
    size += body.length;
    checkSize(size, search.maxBytes, 'with the files that it refers to');
    try {
      files.set(file, await parseBytes(search, response, body));
    } catch (cause) {
      throw new DescriptionError(`A $ref leads to ${quote(file)}. ${messageOf(cause)}`, { cause });
    }
  }

  for (;;) {
    const wanted = new Set<string>();
    const templates = readData(data, { ...source, wanted });
    if (wanted.size === 0) return templates;
    if (files.size + wanted.size > maxFiles) {
      throw new DescriptionError(`Its $refs exceed the limit of ${maxFiles} files`);
    }
    for (const batch of inBatches([...wanted])) await Promise.all(batch.map(fetchFile));
  }
}
