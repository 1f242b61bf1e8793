import { DescriptionError } from '../../errors.js';
import type { Schema } from '../../model/schema.js';
import { decode } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import { type Fields, fieldsOf, isPlainObject, ownValue } from '../../util/objects.js';
import { keysOfPointer, quote, splitOnce } from '../../util/text.js';
import { type Source, UntrustedReference } from '../reader.js';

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
  /** Asks for the file that a `$ref` leads to, for something that can do without it. */
  prefetch(value: unknown, file: string): void;
  /** A schema, whose own `$ref`s are followed when they are needed. */
  schemaAt(value: unknown, file: string): Schema | undefined;
}

const maxChain = 64;

/** Follows `$ref`s on demand, so that those which routing does not need cost nothing. */
export function createReferences(document: Fields, { url, files, wanted }: Source): References {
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

  function lookUp(reference: string, from: string): Located<unknown> | undefined {
    const [address, pointer = ''] = splitOnce(reference, '#');
    const file = fileOf(address, from);
    let value = file ? files?.get(file) : document;
    if (pointer && !pointer.startsWith('/')) return undefined;
    for (const key of keysOfPointer(decode(pointer) ?? pointer)) {
      value = typeof value === 'object' && value ? ownValue(value, key) : undefined;
    }
    return value === undefined || value instanceof Error ? undefined : { value, file };
  }

  function follow(reference: string, from: string, depth: number): Located | undefined {
    const fail = (problem: string): never => {
      throw new DescriptionError(`The $ref ${quote(reference)} ${problem}`);
    };
    if (depth > maxChain) fail('leads round in a loop');
    const file = fileOf(splitOnce(reference, '#')[0], from);
    if (file && !files?.has(file)) {
      if (wanted) return void wanted.add(file);
      fail('is in another file, which only discover() fetches. Bundle the description into one.');
    }
    const failure = files?.get(file);
    if (failure instanceof Error) throw failure;
    const target = lookUp(reference, from);
    return isPlainObject(target?.value)
      ? resolve(target.value, file, depth + 1)
      : fail('points at no object');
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
    const { $ref } = fieldsOf(value);
    return typeof $ref === 'string' && !lookUp($ref, file)
      ? undefined
      : attempt(() => resolve(value, file));
  }

  function resolveParameter(value: unknown, file: string): Located | undefined {
    // Most are a `$ref` that was followed before, and a large description has thousands.
    const { $ref, name, required, schema } = (value ?? {}) as Fields;
    const known =
      file === '' && (name ?? required ?? schema) === undefined && resolved.get($ref as string);
    if (known) return known;
    try {
      return resolve(value, file);
    } catch (error) {
      if (error instanceof UntrustedReference) return undefined;
      throw error;
    }
  }

  function prefetch(value: unknown, file: string): void {
    if (wanted && value) attempt(() => resolve(value, file));
  }

  function schemaAt(value: unknown, file: string): Schema | undefined {
    if (value === undefined) return undefined;
    return {
      value,
      resolve(reference) {
        const target = lookUp(reference, file);
        return target && schemaAt(target.value, target.file);
      },
    };
  }

  return { resolve, resolveIfSound, resolveParameter, prefetch, schemaAt };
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
