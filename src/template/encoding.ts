const needsEncoding = /[^\w.~-]/;
const missedByJavaScript = /[!'()*]/;
const everyOneMissed = /[!'()*]/g;
const neverInUri = /[^\w.~:/?#[\]@!$&'()*+,;=%-]+|%(?![\da-f]{2})/gi;

function escapeAscii(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** Percent-encodes all but the unreserved characters. Throws a URIError on a lone surrogate. */
export function encodeComponent(text: string): string {
  if (!needsEncoding.test(text)) return text;
  const encoded = encodeURIComponent(text);
  return missedByJavaScript.test(text) ? encoded.replace(everyOneMissed, escapeAscii) : encoded;
}

/** Percent-encodes only what no URI may contain, and keeps existing escapes. */
export function encodeReserved(text: string): string {
  return text.replace(neverInUri, encodeURIComponent);
}

/** Spells any name as a variable of the draft syntax: `filter[name]` becomes `filter%5Bname%5D`. */
export function encodeName(name: string): string {
  return encodeComponent(name).replace(/~|^[.-]/g, escapeAscii);
}

/** Like {@link encodeName}, for RFC 6570, whose names have no hyphens. */
export function encodeRfcName(name: string): string {
  return encodeName(name).replace(/-|\.(?!\w)/g, escapeAscii);
}

/** Decodes percent-escapes, or gives undefined where they are not UTF-8. */
export function decode(text: string): string | undefined {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** The inverse of {@link encodeReserved}: escapes that it would not have made stay as they are. */
export function decodeUnreserved(text: string): string | undefined {
  return decode(text.replace(/%(?=2[1346-9A-CF]|3[ABDF]|40|5[BD]|25[\da-f]{2})/gi, '%25'));
}

/** Whether text has half of a surrogate pair, which has no UTF-8 form. */
export function hasLoneSurrogate(text: string): boolean {
  return /\p{Cs}/u.test(text);
}

/** Gives equivalent spellings of a URI one form, or undefined if it has no UTF-8 form. */
export function normalizeUri(uri: string): string | undefined {
  if (!/[^\w.~:/?#&=-]/.test(uri)) return uri;
  if (hasLoneSurrogate(uri)) return undefined;
  return encodeReserved(uri).replace(/%[\da-f]{2}/gi, (code) => code.toUpperCase());
}
