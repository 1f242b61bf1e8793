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
    const { name, pass_through, uri_template, path_template } = template.data;
    const address = uri_template ?? path_template ?? '';
    const row = [
      '  '.repeat(depth) + linkOf(template, depth > 0 ? template.parent : undefined),
      name ?? '',
      pass_through ? passThroughMark : template.methods.join(', '),
      address.replace(/\s/g, encodeURIComponent),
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

/** The first column: how to get to a template from the one in the row `above`, if there is one. */
function linkOf(template: TemplateView, above: TemplateView | undefined): string {
  const { params } = template;
  const word = wordOf(template, above) ?? '';
  if (!above && word === '' && params.length === 0) return namelessMark;
  // The rel of a mixed segment shows its params already.
  if (word.includes('{') || params.length === 0) return word;
  const added = newParams(above?.address, template.address);
  return word + added.map((param) => `{${param}}`).join(', ');
}

function wordOf(template: TemplateView, above: TemplateView | undefined): string | undefined {
  const { rel, name } = template.data;
  if (above) return rel;
  // A table of one branch does not show the parent, without which the rel leads nowhere.
  if (template.parent) return name;
  return rel ?? name;
}
