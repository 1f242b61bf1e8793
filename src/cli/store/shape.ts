import { isPlainObject } from '../../util/objects.js';
import { suggest } from '../../util/suggest.js';
import { quote } from '../../util/text.js';

// Checks of what a stored file holds. They name the place of a problem, and never quote a value,
// since that may be a secret.

/** Gives what is wrong with a value, as a sentence, or undefined if it fits. */
export type Shape = (value: unknown, place: string) => string | undefined;

export function mustBe(expected: string, fits: (value: unknown) => boolean): Shape {
  return (value, place) => {
    if (fits(value)) return undefined;
    return value === undefined ? `${place} is missing.` : `${place} must be ${expected}.`;
  };
}

export const text = mustBe('text in double quotes', (value) => typeof value === 'string');
export const flag = mustBe('true or false', (value) => typeof value === 'boolean');
const anObject = mustBe('an object', isPlainObject);
const aList = mustBe('a list', Array.isArray);

export function optional(shape: Shape): Shape {
  return (value, place) => (value === undefined ? undefined : shape(value, place));
}

export function listOf(shape: Shape): Shape {
  return (value, place) =>
    Array.isArray(value)
      ? value.map((item, index) => shape(item, `${place}[${index}]`)).find(Boolean)
      : aList(value, place);
}

/** An object with any names, whose values all have one shape. */
export function mapOf(shape: Shape): Shape {
  return (value, place) =>
    isPlainObject(value)
      ? Object.entries(value)
          .map(([name, field]) => shape(field, within(place, name)))
          .find(Boolean)
      : anObject(value, place);
}

/** An object with these fields and no others, so that a misspelt one is not passed over. */
export function objectOf(fields: Record<string, Shape>): Shape {
  const names = Object.keys(fields);
  return (value, place) => {
    if (!isPlainObject(value)) return anObject(value, place);
    const unknown = Object.keys(value).find((name) => !names.includes(name));
    if (unknown !== undefined)
      return `${place || 'It'} has no field ${quote(unknown)}.${suggest(unknown, names, 'Fields')}`;
    return Object.entries(fields)
      .map(([name, shape]) => shape(value[name], within(place, name)))
      .find(Boolean);
  };
}

function within(place: string, name: string): string {
  return place ? `${place}.${name}` : name;
}
