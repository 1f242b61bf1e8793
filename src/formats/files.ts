import { DescriptionError } from '../errors.js';
import { checkSize } from '../model/limits.js';
import type { Operation } from '../model/operation.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { reachable, subschemasOf } from '../model/schema.js';
import { inBatches } from '../util/functions.js';
import { messageOf, quote } from '../util/text.js';
import { parseData } from './parse.js';
import { readData } from './read.js';
import { type Source, UntrustedReference } from './reader.js';
import { decodeText } from './text/decode.js';

const maxFiles = 10_000;

/** How to get the other files of a description, and which of them. */
export interface Loader {
  /**
   * Gives a file's bytes, or at least one more than `limit`. If the file cannot be had, the message
   * of a `DescriptionError` says why, as the end of a sentence. Any other error ends the reading.
   */
  load(file: string, limit: number): Promise<{ bytes: Uint8Array; charset?: string | undefined }>;
  /** The most that all the files together may hold, and what the first has taken of that. */
  maxBytes: number;
  size: number;
  /** Whether to load schemas that change no request, as types, validation and help need them. */
  withSchemas?: boolean | undefined;
  /** Whether a missing file is an error even if the routes can be read without it. */
  isStrict?: boolean | undefined;
  /** Set if the first file is known to refer to no other, which spares a walk over all its data. */
  isOneFile?: boolean | undefined;
}

export interface Loaded {
  templates: ResourceTemplates;
  /** Why each `$ref` that has been followed so far led to nothing. It grows as more are. */
  unresolved: Set<string>;
  /** Reads it again, with a base for the case that it names none. */
  under(base: string): ResourceTemplates;
}

/**
 * Reads a description that may be many files. It is read with the files at hand, those that it
 * asked for are loaded, and so on until it asks for none. So no file is loaded that nothing uses.
 */
export async function readWithFiles(data: unknown, known: Source, loader: Loader): Promise<Loaded> {
  const { maxBytes, withSchemas = false, isStrict, isOneFile } = loader;
  const files = new Map<string, unknown>();
  const source = { ...known, files };
  let { size } = loader;

  /** A failure stands in the file's place. The reader throws it, unless it can do without. */
  async function keep([file, reference]: [string, string]): Promise<void> {
    const lead = `The $ref ${quote(reference)} leads to ${quote(file)}`;
    try {
      const { bytes, charset } = await loader.load(file, maxBytes - size);
      size += bytes.length;
      if (size <= maxBytes) files.set(file, await parseFile(bytes, charset, maxBytes));
    } catch (cause) {
      if (!(cause instanceof DescriptionError)) throw cause;
      const isUntrusted = cause instanceof UntrustedReference;
      const Failure = isUntrusted ? UntrustedReference : DescriptionError;
      const failure = new Failure(`${lead}, ${cause.message}`, { cause });
      if (isStrict && !isUntrusted) throw failure;
      files.set(file, failure);
    }
    checkSize(size, maxBytes, 'with the files that it refers to');
  }

  let mayWantMore = !isOneFile && hasOuterReference(data);
  while (mayWantMore) {
    const wanted = new Map<string, string>();
    followReferences(readData(data, { ...source, wanted }), withSchemas);
    if (files.size + wanted.size > maxFiles)
      throw new DescriptionError('Its $refs exceed the limit of 10,000 files');
    for (const batch of inBatches([...wanted], 8)) await Promise.all(batch.map(keep));
    mayWantMore = wanted.size > 0;
  }
  const unresolved = new Set<string>();
  return {
    templates: readData(data, { ...source, unresolved }),
    unresolved,
    under: (base) => readData(data, { ...source, base }),
  };
}

async function parseFile(bytes: Uint8Array, charset: string | undefined, maxBytes: number) {
  try {
    return await parseData(decodeText(bytes, charset), maxBytes);
  } catch (cause) {
    throw new DescriptionError(`which cannot be read. ${messageOf(cause)}`, { cause });
  }
}

function hasOuterReference(data: unknown): boolean {
  // A list and not recursion, since JSON may be nested deeper than the stack allows.
  const pending = [data];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    const { $ref } = value as { $ref?: unknown };
    if (typeof $ref === 'string' && !$ref.startsWith('#')) return true;
    for (const field of Object.values(value)) if (typeof field === 'object') pending.push(field);
  }
  return false;
}

/** Building an operation follows exactly the `$ref`s that can change its request. */
function followReferences(templates: ResourceTemplates, withSchemas: boolean): void {
  const operations = templates.all().flatMap((template) => template.operations);
  if (withSchemas) reachable(operations.flatMap(schemasOf), subschemasOf);
}

function schemasOf({ parameters = [], documentation }: Operation) {
  const { body, responses = [] } = documentation?.() ?? {};
  const contents = [body, ...responses].flatMap((message) => message?.content ?? []);
  const headers = responses.flatMap((response) => response.headers);
  return [
    ...[...parameters, ...contents, ...headers].map(({ schema }) => schema),
    ...contents.map(({ itemSchema }) => itemSchema),
  ];
}
