import { requiredNamesOf } from '../../chain/help/outline.js';
import { fieldsOfVariant, variantsOrItemsOf } from '../../chain/help/variants.js';
import { PathToError } from '../../errors.js';
import type { Schema } from '../../model/schema.js';
import { suggest } from '../../util/suggest.js';
import { printable, quote } from '../../util/text.js';
import type { Notes } from './schema-listing.js';

/** Something that a path can name: a param, a body, an answer, or a field of one. */
export interface Field {
  name: string;
  schema: Schema | undefined;
  side: 'request' | 'response';
  notes?: Notes;
}

/**
 * What a path such as `items[0].price` leads to. There may be several, since each alternative can
 * have its own field of a name. It is followed from the first of the `starts` that has it.
 */
export function fieldsAt(path: string, starts: Field[][]): Field[] {
  const words = wordsOf(path);
  let furthest = { taken: 0, choices: [] as string[] };

  function follow(fields: Field[], taken: number): Field[] {
    if (taken > furthest.taken) furthest = { taken, choices: [] };
    if (taken === furthest.taken) furthest.choices.push(...fields.map(({ name }) => name));
    return fields.flatMap((field) => {
      // A name may itself have dots or brackets, as `@odata.type` and `page[size]` do.
      const own = wordsOf(field.name);
      const isNext = own.length > 0 && own.every((word, index) => word === words[taken + index]);
      if (!isNext) return [];
      let end = taken + own.length;
      const inner = fieldsIn(field);
      while (isIndex(words[end], inner)) end++;
      return end === words.length ? field : follow(inner, end);
    });
  }

  for (const fields of starts) {
    const found = follow(fields, 0);
    if (found.length > 0) return found;
  }
  const word = words[furthest.taken] ?? path;
  const place = furthest.taken > 0 ? quote(words.slice(0, furthest.taken).join('.')) : 'The verb';
  throw new PathToError(
    `${place} has no field ${quote(word)}.${suggest(word, [...new Set(furthest.choices)])}`,
  );
}

/** The fields of all the alternatives of a value, or of its items. One that they share comes once. */
export function fieldsIn({ schema, side }: Field): Field[] {
  const variants = variantsOrItemsOf(schema);
  const fields: Field[] = [];
  for (const variant of variants) {
    const required = requiredNamesOf(variant);
    for (const [name, inner] of fieldsOfVariant(variant)) {
      const facts = [
        ...(required.includes(name) ? ['required'] : []),
        ...(variants.length > 1 && variant.name ? [printable(`in ${variant.name}`)] : []),
      ];
      const shared = fields.find((own) => own.name === name && own.schema?.value === inner.value);
      if (shared) shared.notes = {};
      else fields.push({ name, schema: inner, side, notes: { facts } });
    }
  }
  return fields;
}

/** The words of `items[0].price`, or of `['items'] price`. */
function wordsOf(path: string): string[] {
  return path.split(/[\s.[\]'"]+/).filter(Boolean);
}

function isIndex(word: string | undefined, fields: Field[]): boolean {
  return /^\d+$/.test(word ?? '') && !fields.some(({ name }) => name === word);
}
