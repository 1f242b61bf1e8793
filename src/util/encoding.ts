/** Characters that no part of a URI may hold, and a `%` that begins no escape. */
const neverInUri = /[^\w.~:/?#[\]@!$&'()*+,;=%-]+|%(?![\da-f]{2})/gi;
/** The `%` of an escaped reserved character (`%2F`), or of an escaped escape (`%2541`). */
const reservedEscape = /%(?=2[1346-9A-CF]|3[ABDF]|40|5[BD]|25[\da-f]{2})/gi;

/** The escape of a character that stands for one byte. */
export function escapeByte(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Percent-encodes all but the unreserved characters. Throws a URIError on a lone surrogate. */
export function encodeComponent(text: string): string {
  if (!/[^\w.~-]/.test(text)) return text;
  const encoded = encodeURIComponent(text);
  return /[!'()*]/.test(text) ? encoded.replace(/[!'()*]/g, escapeByte) : encoded;
}

/** Percent-encodes only what no URI may contain, and keeps existing escapes. */
export function encodeReserved(text: string): string {
  return text.replace(neverInUri, encodeURIComponent);
}

/** Spells any name as a variable of the draft syntax: `filter[name]` becomes `filter%5Bname%5D`. */
export function encodeName(name: string): string {
  return encodeComponent(name.replace(/\p{Cs}/gu, '\ufffd')).replace(/~|^[.-]/g, escapeByte);
}

/** Like {@link encodeName}, for RFC 6570, whose names have no hyphens. */
export function encodeRfcName(name: string): string {
  return encodeName(name).replace(/-|\.(?!\w)/g, escapeByte);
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
  return decode(text.replace(reservedEscape, '%25'));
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

export function decodeBytes(bytes: Uint8Array, charset?: string, fatal = false): string {
  const decoder = new TextDecoder(charset, { fatal });
  // Unless it streams, Node 20 takes windows-1252 for Latin-1, and loses `€` and curly quotes.
  return decoder.decode(bytes, { stream: decoder.encoding === 'windows-1252' });
}
