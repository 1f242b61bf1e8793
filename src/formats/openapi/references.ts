import { DescriptionError } from '../../errors.js';
import type { Schema } from '../../model/schema.js';
import { decode } from '../../util/encoding.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, ownValue } from '../../util/objects.js';
import { keysOfPointer, messageOf, quote, splitOnce } from '../../util/text.js';
import { type Source, UntrustedReference } from '../reader.js';
import { indexSchemaIds, type SchemaIds } from './schema-ids.js';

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

/** What a `$ref` points at, or else why there is nothing. Undefined while its file is wanted. */
type Target = Located<unknown> | Error | undefined;

/** A longer chain of `$ref`s is taken for a loop. */
const maxChain = 64;
const inAnotherFile =
  'is in another file. Pass the description to discover() as descriptionUrl, or bundle it into one.';

/** Follows `$ref`s on demand, so that those which routing does not need cost nothing. */
export function createReferences(document: Fields, source: Source): References {
  const { location: url = source.url, files, wanted, unresolved } = source;
  const schemaIds = new Map<string, SchemaIds>();
  const resolved = new Map<string, Located | undefined>();

  function contentOf(file: string): unknown {
    return file ? files?.get(file) : document;
  }

  /**
   * What a file's `$ref`s are relative to: its `$self` if it has one, and else where it came from.
   */
  function baseUriOf(file: string): string | undefined {
    const origin = file || url?.href;
    const { $self } = fieldsOf(contentOf(file));
    return typeof $self === 'string' && URL.canParse($self, origin)
      ? new URL($self, origin).href
      : origin;
  }

  /** The file that the part of a `$ref` before its `#` names. */
  function fileOf(address: string, from: string): string {
    if (address === '') return from;
    const base = baseUriOf(from);
    const file = URL.canParse(address, base) ? new URL(address, base).href : address;
    if (file === base) return from;
    const isDescriptionItself = [url?.href, baseUriOf(''), document.$self].includes(file);
    return isDescriptionItself ? '' : file;
  }

  /** Goes by where the file came from, since a server could claim a `file:` URL in `$self`. */
  function isOnDisk(file: string): boolean {
    return (file || url?.href)?.startsWith('file:') ?? false;
  }

  /** Finds the file that a `$ref` names, and then the value in it. */
  function lookUp(reference: string, from: string, depth = 0): Target {
    const failure = (problem: string) => brokenReference(reference, from, problem);
    if (depth > maxChain) return failure('leads round in a loop');

    const [address, pointer = ''] = splitOnce(reference, '#');
    const file = fileOf(address, from);
    if (isOnDisk(file) && !isOnDisk(from))
      return failure('leads to a file, but does not stand in one');
    const isAtHand = file === '' || files?.has(file);
    if (!isAtHand) {
      if (!wanted) return failure(inAnotherFile);
      wanted.set(file, reference);
      return undefined;
    }
    const content = contentOf(file);
    if (content instanceof Error) return content;

    if (pointer && !pointer.startsWith('/')) return failure('points at no object');
    const target = descend({ value: content, file }, decode(pointer) ?? pointer, depth);
    return isFound(target) && target.value === undefined ? failure('points at no object') : target;
  }

  /**
   * Follows a JSON Pointer, which may pass through other `$ref`s. Many descriptions have
   * `schemas: { $ref: 'schemas/index.yaml' }`, and still point at `#/components/schemas/Pet`.
   */
  function descend(start: Located<unknown>, pointer: string, depth: number): Target {
    let current = start;
    for (const key of keysOfPointer(pointer)) {
      const { $ref } = fieldsOf(current.value);
      const isBehindReference =
        typeof $ref === 'string' && childOf(current.value, key) === undefined;
      const parent = isBehindReference ? lookUp($ref, current.file, depth + 1) : current;
      if (!isFound(parent)) return parent;
      current = { value: childOf(parent.value, key), file: parent.file };
    }
    return current;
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
    // The fields beside a `$ref` join a target in another file, so any `$ref` among them is made
    // absolute. Otherwise it would be looked up in that other file.
    const own =
      target.file === file ? siblings : fieldsOf(withAbsoluteReferences(siblings, baseUriOf(file)));
    return { ...target, value: { ...target.value, ...own } };
  }

  function resolveIfSound(value: unknown, file: string): Located | undefined {
    try {
      return resolve(value, file);
    } catch (error) {
      unresolved?.add(messageOf(error));
      return undefined;
    }
  }

  function resolveParameter(value: unknown, file: string): Located | undefined {
    try {
      return resolve(value, file);
    } catch (error) {
      if (!(error instanceof UntrustedReference)) throw error;
      unresolved?.add(error.message);
      return undefined;
    }
  }

  function listAt(value: unknown, file: string): Located<unknown>[] {
    const { $ref } = fieldsOf(value);
    const list = typeof $ref === 'string' ? lookUp($ref, file) : { value, file };
    if (list instanceof Error) unresolved?.add(list.message);
    if (!isFound(list)) return [];
    return itemsOf(list.value).map((item) => ({ value: item, file: list.file }));
  }

  function idsIn(file: string): SchemaIds {
    const ids = schemaIds.get(file) ?? indexSchemaIds(contentOf(file), baseUriOf(file));
    schemaIds.set(file, ids);
    return ids;
  }

  /** Finds the schema that a URI names by an `$id` or an `$anchor` in one file. */
  function lookUpById(uri: string, file: string): Located<unknown> | undefined {
    const found = idsIn(file).find(uri);
    const keys = keysOfPointer(decode(found?.pointer ?? '') ?? '');
    const value = keys.reduce(childOf, found?.value);
    return value === undefined ? undefined : { value, file };
  }

  /** A schema may also be named by an `$id` or an `$anchor`, in its own file or in another. */
  function lookUpSchema(reference: string, from: string, holder: unknown): Target {
    // Indexing the ids means a pass over the whole file, so it is avoided where it can be.
    const uri = isPlainPointer(reference) ? undefined : idsIn(from).absolute(reference, holder);
    if (uri === undefined) return lookUp(reference, from);
    const target = lookUpById(uri, from) ?? lookUp(reference, from);
    if (!(target instanceof Error)) return target;

    const [address, fragment = ''] = splitOnce(reference, '#');
    const uriByFile = `${fileOf(address, from) || baseUriOf('')}#${fragment}`;
    for (const file of ['', ...(files?.keys() ?? [])]) {
      if (isOnDisk(file) && !isOnDisk(from)) continue;
      const found = lookUpById(uri, file) ?? lookUpById(uriByFile, file);
      if (found) return found;
    }
    // An `$id` around the `$ref` may put it in another folder than that of its file.
    const moved = address && uri !== uriByFile ? lookUp(uri, from) : target;
    return moved instanceof Error ? target : moved;
  }

  /** Whether a `$ref` is of the usual kind, as `#/components/schemas/Pet`, which names no `$id`. */
  function isPlainPointer(reference: string): boolean {
    if (document.swagger) return reference.startsWith('#/');
    return reference.startsWith('#/components/') || reference.startsWith('#/paths/');
  }

  function schemaAt(value: unknown, file: string): Schema | undefined {
    if (value === undefined) return undefined;
    return {
      value,
      resolve(reference, holder) {
        const target = lookUpSchema(reference, file, holder);
        if (target instanceof Error) unresolved?.add(target.message);
        return isFound(target) ? schemaAt(target.value, target.file) : undefined;
      },
    };
  }

  return { resolve, resolveIfSound, resolveParameter, listAt, schemaAt };
}

function isFound(target: Target): target is Located<unknown> {
  return target !== undefined && !(target instanceof Error);
}

function childOf(parent: unknown, key: string): unknown {
  return ownValue(Object(parent), key);
}

function brokenReference(reference: string, file: string, problem: string): DescriptionError {
  const place = file ? ` in ${quote(file)}` : '';
  return new DescriptionError(`The $ref ${quote(reference)}${place} ${problem}`);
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
