import { DescriptionError } from '../../errors.js';
import { loadFromDisk } from '../../formats/disk.js';
import { type Loaded, readWithFiles } from '../../formats/files.js';
import { hasOnlyInnerReferences } from '../../formats/inner-references.js';
import { parseData } from '../../formats/parse.js';
import { type Source, UntrustedReference } from '../../formats/reader.js';
import { decodeText } from '../../formats/text/decode.js';
import { charsetOf, drain } from '../../http/body/read.js';
import { reasonOf } from '../../http/failure/network-errors.js';
import { trusts } from '../../http/trust.js';
import { resolveLink, showUrl } from '../../http/urls.js';
import { checkSize } from '../../model/limits.js';
import { isSameServer } from '../../util/origins.js';
import type { Reading } from '../place.js';
import { asDeadEnd, ask, type Search } from '../search.js';
import { download } from './download.js';

/** A description that discovery has read. */
export interface Description extends Loaded {
  /** Where it was found. */
  url: URL;
  reading: Reading;
  /** The addresses of the further files that were fetched for it. */
  files: string[];
}

/** The data of one file, and what its text showed. */
export interface Parsed {
  data: unknown;
  /** What it counts against `maxDescriptionBytes`. */
  size: number;
  /** Set if it is certain that no `$ref` leads into another file. */
  isOneFile?: boolean;
}

/** Reads a description that was found at `url`, with the files that its `$ref`s need. */
export async function readFound(
  search: Search,
  { data, size, isOneFile }: Parsed,
  url: URL,
  reading: Reading = { as: 'document', isAnnounced: true, wasRedirected: false },
): Promise<Description> {
  const { maxBytes, withSchemas } = search;
  const isOnDisk = url.protocol === 'file:';
  const files: string[] = [];
  function load(file: string, limit: number) {
    if (file.startsWith('file:')) return loadFromDisk(file, limit);
    files.push(file);
    return fetchFile(search, url, file, limit);
  }
  const isStrict = isOnDisk && !withSchemas;
  const loader = { load, maxBytes, size, withSchemas, isStrict, isOneFile };
  return { ...(await readWithFiles(data, sourceOf(search, url), loader)), url, reading, files };
}

/** Reads the description in a file. */
export async function readFromDisk(search: Search, url: URL): Promise<Description> {
  const { bytes } = await loadFromDisk(url.href, search.maxBytes).catch((cause) => {
    throw new DescriptionError(`descriptionUrl is ${showUrl(url)}, ${cause.message}`, { cause });
  });
  try {
    return await readFound(search, await parseBytes(search, bytes), url);
  } catch (cause) {
    throw cause instanceof DescriptionError ? unreadable(url.href, cause) : cause;
  }
}

function sourceOf({ client, url: given, finalUrl, isKeptApart }: Search, location: URL): Source {
  if (!isKeptApart || client.settings.base) {
    if (location.protocol === 'file:') return { location, url: new URL('/', given) };
    const origin = location.origin === given.origin ? given.origin : finalUrl.origin;
    return { url: location, origin };
  }
  // A server such as `/v1` means the API's host, and not that of the file.
  const url = trusts(client, location.origin) ? location : new URL('/', given);
  return { location, url, origin: given.origin, trusts: (origin) => trusts(client, origin) };
}

async function fetchFile(search: Search, first: URL, file: string, limit: number) {
  const address = resolveLink(file, first);
  // A file beside the description gets no credentials unless its origin is trusted.
  const isOwn =
    address &&
    (trusts(search.client, address.origin) ||
      [search.finalUrl, first].some(({ origin }) => isSameServer(address.origin, origin)));
  if (!isOwn) throw new UntrustedReference('whose origin is not in trustedOrigins');
  try {
    const { response } = await ask(search, 'GET', address.href);
    if (response.ok)
      return { bytes: await download(search, response, limit), charset: charsetOf(response) };
    await drain(response);
    throw new DescriptionError(`which answered ${response.status}`);
  } catch (cause) {
    asDeadEnd(search)(cause);
    throw new DescriptionError(`which could not be fetched: ${reasonOf(cause)}`, { cause });
  }
}

export async function parseBytes(
  search: Search,
  bytes: Uint8Array,
  charset?: string,
): Promise<Parsed> {
  checkSize(bytes.length, search.maxBytes);
  return parseText(search, decodeText(bytes, charset), bytes.length);
}

export async function parseText(
  { maxBytes }: Search,
  text: string,
  size = text.length,
): Promise<Parsed> {
  return { data: await parseData(text, maxBytes), size, isOneFile: hasOnlyInnerReferences(text) };
}

export function unreadable(url: string, cause: DescriptionError): DescriptionError {
  return new DescriptionError(
    `The description at ${showUrl(url)} cannot be read. ${cause.message}`,
    { cause },
  );
}

/** The result of a step of the search, which may find nothing. */
export type Lookup = Promise<Description | undefined>;
