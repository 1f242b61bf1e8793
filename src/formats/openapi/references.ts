import { DescriptionError } from '../../errors.js';
import type { Schema } from '../../model/schema.js';
import { decode } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import type { Fields } from '../../util/objects.js';
import { fieldsOf, isPlainObject, ownValue } from '../../util/objects.js';
import { quote, splitOnce } from '../../util/text.js';
import type { Source } from '../reader.js';

/** A value, and the URL of the file that it stands in: `''` for the description itself. */
export interface Located<Value = Fields> {
  value: Value;
  file: string;
}

export interface References {
  /** An object with its `$ref`s followed, or undefined if it is none or its file is still wanted. */
  resolve(value: unknown, file: string): Located | undefined;
  /** Like `resolve`, for what no address depends on: if it is broken, only it is lost. */
  resolveIfSound(value: unknown, file: string): Located | undefined;
  /** A schema, whose own `$ref`s are followed when they are needed. */
  schemaAt(value: unknown, file: string): Schema | undefined;
}

const maxChain = 64;

/** Follows `$ref`s on demand, so that those which routing does not need cost nothing. */
export function createReferences(document: Fields, { url, files, wanted }: Source): References {
  const resolved = new Map<string, Located | undefined>();

  function fileOf(address: string, from: string): string {
    if (address === '') return from;
    const base = from || url;
    const file = URL.canParse(address, base) ? new URL(address, base).href : address;
    return file === url?.href || file === document.$self ? '' : file;
  }

  function lookUp(reference: string, from: string): Located<unknown> | undefined {
    const [address, pointer = ''] = splitOnce(reference, '#');
    const file = fileOf(address, from);
    let value = file ? files?.get(file) : document;
    if (pointer && !pointer.startsWith('/')) return undefined;
    for (const token of (decode(pointer) ?? pointer).split('/').slice(1)) {
      const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
      value = typeof value === 'object' && value ? ownValue(value, key) : undefined;
    }
    return value === undefined ? undefined : { value, file };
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
    return { ...target, value: { ...target.value, ...siblings } };
  }

  function resolveIfSound(value: unknown, file: string): Located | undefined {
    const { $ref } = fieldsOf(value);
    return typeof $ref === 'string' && !lookUp($ref, file)
      ? undefined
      : attempt(() => resolve(value, file));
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

  return { resolve, resolveIfSound, schemaAt };
}
