import { printable } from '../util/text.js';
import { newParams } from './address/params.js';
import type { TemplateView } from './template-view.js';

/** Stands in the methods column of a template that cannot be requested. */
export const passThroughMark = '-';

/** Stands for a top-level template with no name, since a row's indent tells its depth. */
export const namelessMark = '.';

// One very long name must not pad a hundred thousand rows.
const maxColumnWidth = 200;

/** The text table of described_routes: how to get there, name, methods and address. */
export function formatTable(templates: readonly TemplateView[]): string {
  const rows: string[][] = [];
  const widths = [0, 0, 0];

  function addRow(template: TemplateView, depth: number): void {
    const row = [
      '  '.repeat(depth) + linkOf(template, depth > 0 ? template.parent : undefined),
      template.data.name ?? '',
      template.data.pass_through ? passThroughMark : template.methods.join(', '),
      (template.data.uri_template ?? template.data.path_template ?? '').replace(
        /\s/g,
        encodeURIComponent,
      ),
    ].map(printable);
    for (const [column, width] of widths.entries()) {
      const length = row[column]?.length ?? 0;
      if (length > width && length <= maxColumnWidth) widths[column] = length;
    }
    rows.push(row);
    for (const child of template.children) addRow(child, depth + 1);
  }

  for (const template of templates) addRow(template, 0);
  return rows
    .map((row) => `${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' ')}\n`)
    .join('');
}

function linkOf(template: TemplateView, above: TemplateView | undefined): string {
  const { parent, params } = template;
  const { rel, name } = template.data;
  const word = (above ? rel : parent ? name : (rel ?? name)) ?? '';
  if (!above && word === '' && params.length === 0) return namelessMark;
  // The rel of a mixed segment shows its params already.
  if (word.includes('{') || params.length === 0) return word;
  const added = newParams(above?.address, template.address);
  return word + added.map((param) => `{${param}}`).join(', ');
}
