import { isJson } from './parse.js';

/** `$ref`, unless it is plainly a key whose value begins with `#`, as in `"$ref": "#/…"`. */
const unclearReference = /\$ref\b(?!["']?[ \t\r\n]*:[ \t\r\n]*["']#)/y;
/** A `$` written as an escape: `\u0024`, or in YAML also `\x24` and `\U00000024`. */
const escapedDollar = /\\(?:u00|x|U000000)24/y;
/** The start of `$ref` and then an escape, as in `"$r\u0065f"`, or YAML's escaped line break. */
const escapeInKey = /\$(?:re?)?\\[uxU\r\n]/y;
/** After `&key $ref: '#/a'`, YAML can write `*key : other.yaml`, with no `$ref` in sight. */
const yamlAnchor = /\B&\S/y;

/**
 * Whether a text of JSON or YAML shows that none of its `$ref`s leads into another file. Searching
 * the text is much quicker than walking the parsed data. Where it leaves a doubt, this is false.
 */
export function hasOnlyInnerReferences(text: string): boolean {
  if (occurs(unclearReference, '$', text) || occurs(escapeInKey, '$', text)) return false;
  if (occurs(escapedDollar, '\\', text)) return false;
  return isJson(text) || !occurs(yamlAnchor, '&', text);
}

/**
 * Tries a sticky pattern wherever its first character stands. In megabytes of text, `indexOf` finds
 * those places several times as fast as the pattern would.
 */
function occurs(pattern: RegExp, first: string, text: string): boolean {
  for (let at = text.indexOf(first); at !== -1; at = text.indexOf(first, at + 1)) {
    pattern.lastIndex = at;
    if (pattern.test(text)) return true;
  }
  return false;
}
