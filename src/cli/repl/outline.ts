import { screenWidth, withoutMarkup, wrap } from '../../util/layout.js';
import { scalarOf } from '../../util/objects.js';

/** A line of an outline, and what is indented under it. */
export interface OutlineItem {
  text: string;
  children?: OutlineItem[];
}

export function layOut(entries: OutlineItem[], indent = ''): string[] {
  const width = Math.max(30, screenWidth() - indent.length);
  return entries.flatMap(({ text, children = [] }) => [
    ...wrap(text, width).map((line) => indent + line),
    ...layOut(children, `${indent}  `),
  ]);
}

/** An empty line, or the line break before an item of a Markdown list or a row of a table. */
const paragraphBreak = /\n\s*\n|\n(?=\s*(?:[-*|]|\d+\.) )/;

/** Each paragraph, and each item of a list. */
export function proseOf(prose: unknown): OutlineItem[] {
  return scalarOf(prose)
    .split(paragraphBreak)
    .flatMap((paragraph) => (paragraph.trim() ? { text: withoutMarkup(paragraph) } : []));
}
