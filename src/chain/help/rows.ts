import type { Operation } from '../../model/operation.js';
import { clip, plainText, screenWidth, wrap } from '../../util/layout.js';
import { printable } from '../../util/text.js';

/** One line on what an operation does. */
export function summaryOf(operation: Operation): string {
  const { summary, description, deprecated } = operation.documentation?.() ?? {};
  // Where operations share a path and a method, the id is how to call one.
  const id = operation.isVariant && operation.id ? `${printable(operation.id)}: ` : '';
  return `${deprecated ? '(deprecated) ' : ''}${id}${plainText(summary || description)}`.trim();
}

const labelWidth = 12;

/** The columns that are left beside a label. */
export function rowWidth(): number {
  return screenWidth() - labelWidth;
}

/** A label and its text, which goes on under itself. Nothing if there is no text. */
export function row(label: string, text: string | string[], maxLines = Infinity): string[] {
  const width = rowWidth();
  const lines =
    typeof text === 'string' ? wrap(text, width, maxLines) : text.map((line) => clip(line, width));
  return lines.map((line, index) =>
    `  ${index === 0 ? printable(label) : ''}`.padEnd(labelWidth - 1).concat(' ', line),
  );
}
