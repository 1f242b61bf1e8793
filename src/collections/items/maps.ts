import { fieldsOf, isPlainObject } from '../../util/objects.js';
import { usualLists } from './lists.js';

/** A field such as `items: { 'zones/a': { instances: […] } }`. `inner` is then `instances`. */
export interface MapOfLists {
  name: string;
  /** Undefined if the values of the map are the lists themselves. */
  inner: string | undefined;
}

/** A key such as `zones/a` or `2024-01` is data, and is no name that a programmer chose. */
const dataLikeKey = /[/ ]|^\d/;

/** The field that has the usual name of a list, and holds the items in groups. */
export function mapOfListsIn(body: unknown): MapOfLists | undefined {
  for (const name of usualLists) {
    const groups = fieldsOf(body)[name];
    if (!isPlainObject(groups)) continue;
    const hasDataKeys = Object.keys(groups).some((key) => dataLikeKey.test(key));
    const values = Object.values(groups);
    if (hasDataKeys && values.every(Array.isArray) && values.some(isFilledList))
      return { name, inner: undefined };

    const inners = values.flatMap(filledListsOf);
    const inner = hasDataKeys ? inners[0] : inners.find((key) => isRepeated(key, inners));
    if (inner !== undefined && values.every(isPlainObject)) return { name, inner };
  }
  return undefined;
}

function isFilledList(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0;
}

function filledListsOf(group: unknown): string[] {
  const fields = fieldsOf(group);
  return Object.keys(fields).filter((key) => isFilledList(fields[key]));
}

function isRepeated(key: string, keys: string[]): boolean {
  return keys.indexOf(key) !== keys.lastIndexOf(key);
}
