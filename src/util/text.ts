/** Control characters, Unicode's line separators, and the marks that set a text's direction. */
const unprintable = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Escapes control characters, line breaks included, and those that reorder text on a screen. */
export function printable(text: string): string {
  return text.replace(
    unprintable,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Like {@link printable}, but keeps the line breaks. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Shows foreign text within a message: on one line, and of bounded length. */
export function excerpt(text: string, length = 200): string {
  return printable(text.length > length ? `${text.slice(0, length)}…` : text);
}

/** An {@link excerpt} in quotes. */
export function quote(text: string): string {
  return `'${excerpt(text)}'`;
}

/** The message of whatever was thrown. An error of another realm, as under Jest, is no `Error`. */
export function messageOf(error: unknown): string {
  const { message } = Object(error);
  return typeof message === 'string' ? message : String(error);
}

/** Splits text at the first separator, which belongs to neither half. */
export function splitOnce(text: string, separator: string): [string, string | undefined] {
  const index = text.indexOf(separator);
  return index === -1 ? [text, undefined] : [text.slice(0, index), text.slice(index + 1)];
}

/** Text without the slashes at its end. A regular expression would take quadratic time. */
export function trimSlashes(text: string): string {
  let end = text.length;
  while (text[end - 1] === '/') end--;
  return text.slice(0, end);
}

/** The line of a position in a text, counted from 1. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  let lineBreak = text.indexOf('\n');
  while (lineBreak !== -1 && lineBreak < position) {
    line++;
    lineBreak = text.indexOf('\n', lineBreak + 1);
  }
  return line;
}

/** The keys that a JSON Pointer (RFC 6901) such as `/a/b~1c` leads through. */
export function keysOfPointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The last word of a link relation, which may be a URI or have a prefix, as `shop:books` has. */
export function nameOfRel(rel: string): string {
  if (!rel.includes(':')) return rel;
  return rel.split(/[/#:]/).findLast(Boolean) ?? rel;
}
