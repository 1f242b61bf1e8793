import { printable } from './text.js';

/** Chinese, Japanese and Korean characters, full-width forms, and symbols such as ✅. */
const wideCharacter =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u2600-\u27bf]/g;
const halfSurrogatePair = /[\ud800-\udbff]$/;
/** `[text](address)`, of which the text is captured. */
const markdownLink = /\[([^[\]]*)\]\([^()]*\)/g;
/** Only known tags count, so that a placeholder such as `<token>` stays in the text. */
const tagOrBoldMark =
  /<\/?(?:p|a|b|i|br|code|em|strong|ul|ol|li|note|important|div|span|pre|h\d)\b[^<>]*>|\*\*/g;

/** The columns of the terminal, or 80 if there is none. */
export function screenWidth(): number {
  return Math.max(40, globalThis.process?.stdout?.columns || 80);
}

/** The columns that a text takes. East Asian characters and emoji take two. */
export function widthOf(text: string): number {
  return text.replace(wideCharacter, '  ').length;
}

/** A text cut to a width, with an ellipsis if it was longer. */
export function clip(text: string, width: number): string {
  return widthOf(text) <= width ? text : `${startOf(text, width - 1).trimEnd()}…`;
}

function startOf(text: string, width: number): string {
  let start = text.slice(0, Math.max(0, width));
  while (widthOf(start) > width || halfSurrogatePair.test(start)) start = start.slice(0, -1);
  return start;
}

/**
 * A text in lines of a width, broken after a `separator` where that is possible. The last is cut if
 * need be.
 */
export function wrap(text: string, width: number, maxLines = Infinity, separator = ' '): string[] {
  const lines: string[] = [];
  let rest = text;
  while (widthOf(rest) > width && lines.length < maxLines - 1) {
    const start = startOf(rest, width);
    const lastBreak = start.lastIndexOf(separator);
    const end = lastBreak > 0 ? lastBreak + separator.length : Math.max(1, start.length);
    lines.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  }
  return rest ? [...lines, clip(rest, width)] : lines;
}

/** A description's prose as one line of plain text: its first paragraph, without markup. */
export function plainText(prose: string | undefined): string {
  const paragraphs = (prose ?? '')
    .slice(0, 2000)
    .trim()
    .split(/\n\s*\n/);
  // A heading or a quoted note says little of what the thing is.
  const first = paragraphs.find((paragraph) => !/^[#>]/.test(paragraph)) ?? paragraphs[0] ?? '';
  return withoutMarkup(first);
}

/** Prose on one line, without the marks of Markdown and HTML. */
export function withoutMarkup(prose: string): string {
  return printable(
    prose.replace(markdownLink, '$1').replace(tagOrBoldMark, '').replace(/\s+/g, ' ').trim(),
  );
}
