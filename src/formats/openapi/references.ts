import { DescriptionError } from '../../errors.js';
import type { Schema } from '../../model/schema.js';
import { decode } from '../../util/encoding.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, ownValue } from '../../util/objects.js';
import { keysOfPointer, messageOf, quote, splitOnce } from '../../util/text.js';
import { type Source, UntrustedReference } from '../reader.js';
import type { SchemaIds } from './schema-ids.js';
import { indexSchemaIds } from './schema-ids.js';

/** A value, and the URL of the file that it stands in: `''` for the description itself. */
export interface Located<Value = Fields> {
  value: Value;
  file: string;
}

export interface References {
  /**
   * An object with its `$ref`s followed, or undefined if it is none or its file is still wanted.
   */
  resolve(value: unknown, file: string): Located | undefined;
  /** Like `resolve`, for what no address depends on: if it is broken, only it is lost. */
  resolveIfSound(value: unknown, file: string): Located | undefined;
  /** Like `resolve`, but a parameter on an untrusted origin is only left out. */
  resolveParameter(value: unknown, file: string): Located | undefined;
  /** The items of a list, which may itself be a `$ref`. They are not resolved. */
  listAt(value: unknown, file: string): Located<unknown>[];
  /** A schema, whose own `$ref`s are followed when they are needed. */
  schemaAt(value: unknown, file: string): Schema | undefined;
}

/** What reading any part of a document needs. */
export interface DocumentContext {
  document: Fields;
  references: References;
  isSwagger: boolean;
}

const maxChain = 64;

/** Follows `$ref`s on demand, so that those which routing does not need cost nothing. */
export function createReferences(document: Fields, source: Source): References {
  const { location: url = source.url, files, wanted, unresolved } = source;
  const schemaIds = new Map<string, SchemaIds>();
  const resolved = new Map<string, Located | undefined>();

  /**
   * What a file's `$ref`s are relative to: its `$self` if it has one, and else where it came from.
   */
  function baseUriOf(file: string): string | undefined {
    const origin = file || url?.href;
    const { $self } = fieldsOf(file ? files?.get(file) : document);
    return typeof $self === 'string' && URL.canParse($self, origin)
      ? new URL($self, origin).href
      : origin;
  }

  function fileOf(address: string, from: string): string {
    if (address === '') return from;
    const base = baseUriOf(from);
    const file = URL.canParse(address, base) ? new URL(address, base).href : address;
    if (file === base) return from;
    return file === url?.href || file === baseUriOf('') || file === document.$self ? '' : file;
  }

  /** What a `$ref` points at, or else why there is nothing. Undefined while its file is wanted. */
  function lookUp(
    reference: string,
    from: string,
    depth = 0,
  ): Located<unknown> | Error | undefined {
    const failure = (problem: string) =>
      new DescriptionError(
        `The $ref ${quote(reference)}${from && ` in ${quote(from)}`} ${problem}`,
      );
    if (depth > maxChain) return failure('leads round in a loop');
    const [address, pointer = ''] = splitOnce(reference, '#');
    const file = fileOf(address, from);
    if (isOnDisk(file) && !isOnDisk(from))
      return failure('leads to a file, but does not stand in one');
    if (file && !files?.has(file)) {
      if (wanted) return void wanted.set(file, reference);
      return failure(
        'is in another file. Pass the description to discover() as descriptionUrl, or bundle it into one.',
      );
    }

    let found: ReturnType<typeof lookUp> = { value: file ? files?.get(file) : document, file };
    if (found.value instanceof Error) return found.value;
    if (pointer && !pointer.startsWith('/')) return failure('points at no object');
    for (const key of keysOfPointer(decode(pointer) ?? pointer)) {
      // As in `schemas: { $ref: 'schemas/index.yaml' }`, which many descriptions have.
      const { $ref } = fieldsOf(found.value);
      if (typeof $ref === 'string' && ownValue(Object(found.value), key) === undefined)
        found = lookUp($ref, found.file, depth + 1);
      if (!found || found instanceof Error) return found;
      found = { value: ownValue(Object(found.value), key), file: found.file };
    }
    return found.value === undefined ? failure('points at no object') : found;
  }

  /** Where a file came from decides this, and never what it says in `$self`. */
  function isOnDisk(file: string): boolean {
    return (file || url?.href)?.startsWith('file:') ?? false;
  }

  function follow(reference: string, from: string, depth: number): Located | undefined {
    const target = lookUp(reference, from, depth);
    if (target instanceof Error) throw target;
    if (!target) return undefined;
    if (isPlainObject(target.value)) return resolve(target.value, target.file, depth + 1);
    throw new DescriptionError(`The $ref ${quote(reference)} points at no object`);
  }

  function resolve(value: unknown, file: string, depth = 0): Located | undefined {
    if (!isPlainObject(value)) return undefined;
    if (typeof value.$ref !== 'string') return { value, file };
    const key = file ? `${file} ${value.$ref}` : value.$ref;
    if (!resolved.has(key)) resolved.set(key, follow(value.$ref, file, depth));
    const target = resolved.get(key);
    if (!target || Object.keys(value).length === 1) return target;
    const { $ref: _, ...siblings } = value;
    // What stands beside a `$ref` is still of its own file.
    const own =
      target.file === file ? siblings : fieldsOf(withAbsoluteReferences(siblings, baseUriOf(file)));
    return { ...target, value: { ...target.value, ...own } };
  }

  function resolveIfSound(value: unknown, file: string): Located | undefined {
    try {
      return resolve(value, file);
    } catch (error) {
      return void unresolved?.add(messageOf(error));
    }
  }

  function resolveParameter(value: unknown, file: string): Located | undefined {
    try {
      return resolve(value, file);
    } catch (error) {
      if (error instanceof UntrustedReference) return void unresolved?.add(error.message);
      throw error;
    }
  }

  function listAt(value: unknown, file: string): Located<unknown>[] {
    const { $ref } = fieldsOf(value);
    const list = typeof $ref === 'string' ? lookUp($ref, file) : { value, file };
    if (list instanceof Error) unresolved?.add(list.message);
    if (!list || list instanceof Error) return [];
    return itemsOf(list.value).map((item) => ({ value: item, file: list.file }));
  }

  function lookUpById(
    reference: string,
    file: string,
    holder: unknown,
  ): Located<unknown> | undefined {
    const ids = schemaIds.get(file) ?? indexSchemaIds(file ? files?.get(file) : document);
    schemaIds.set(file, ids);
    const found = ids.find(reference, holder);
    const keys = keysOfPointer(decode(found?.pointer ?? '') ?? '');
    const value = keys.reduce((outer, key) => ownValue(Object(outer), key), found?.value);
    return value === undefined ? undefined : { value, file };
  }

  function schemaAt(value: unknown, file: string): Schema | undefined {
    if (value === undefined) return undefined;
    return {
      value,
      resolve(reference, holder) {
        // Indexing means a pass over the whole file, which the usual `$ref` does not need.
        const isUsual =
          /^#\/(?:components|paths)\//.test(reference) ||
          (document.swagger && reference.startsWith('#/'));
        const target =
          (isUsual ? undefined : lookUpById(reference, file, holder)) ?? lookUp(reference, file);
        if (target instanceof Error) return void unresolved?.add(target.message);
        return target && schemaAt(target.value, target.file);
      },
    };
  }

  return { resolve, resolveIfSound, resolveParameter, listAt, schemaAt };
}

function withAbsoluteReferences(value: unknown, base: string | undefined): unknown {
  if (Array.isArray(value)) return value.map((item) => withAbsoluteReferences(item, base));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      key === '$ref' && typeof item === 'string' && URL.canParse(item, base)
        ? new URL(item, base).href
        : withAbsoluteReferences(item, base),
    ]),
  );
}
