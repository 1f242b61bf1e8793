import { isJson } from './parse.js';

/** `$ref`, unless it is plainly a key whose value begins with `#`, as in `"$ref": "#/…"`. */
const unclearReference = /\$ref\b(?!["']?[ \t\r\n]*:[ \t\r\n]*["']#)/;
/** A `$` written as an escape: `\u0024`, or in YAML also `\x24` and `\U00000024`. */
const escapedDollar = /\\(?:u00|x|U000000)24/;
/** The start of `$ref` and then an escape, as in `"$r\u0065f"`, or YAML's escaped line break. */
const escapeInKey = /\$(?:re?)?\\[uxU\r\n]/;
/** After `&key $ref: '#/a'`, YAML can write `*key : other.yaml`, with no `$ref` in sight. */
const yamlAnchor = /\B&\S/;

/**
 * Whether a text of JSON or YAML shows that none of its `$ref`s leads into another file. Searching
 * the text is much quicker than walking the parsed data. Where it leaves a doubt, this is false.
 */
export function hasOnlyInnerReferences(text: string): boolean {
  const doubts = [unclearReference, escapedDollar, escapeInKey];
  if (!isJson(text)) doubts.push(yamlAnchor);
  return !doubts.some((doubt) => doubt.test(text));
}
