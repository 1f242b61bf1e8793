import { summaryOf } from '../chain/help/rows.js';
import { showUrl } from '../http/urls.js';
import { essentialPathOf } from '../model/address/compile.js';
import type { Operation } from '../model/operation.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { clip, widthOf, wrap } from '../util/layout.js';
import { printable } from '../util/text.js';
import { paint } from './terminal.js';

const methodWidth = 7;

/**
 * The routes for a terminal: a heading, and then each method with its path and summary, within its
 * width.
 */
export function listRoutes(
  templates: readonly ResourceTemplate[],
  base: string | undefined,
  width: number,
): string[] {
  const resources = templates.filter(({ data }) => !data.pass_through);
  const rows = resources.flatMap((template) => {
    const path = printable(essentialPathOf(template.address.path)) || '/';
    const operations = template.methods.length > 0 ? template.operations : [{ method: 'ANY' }];
    return operations.map((operation: Operation) => ({
      method: operation.method,
      path,
      summary: summaryOf(operation) || printable(operation.id ?? template.name ?? ''),
    }));
  });
  const room = width - methodWidth - 1;
  const pathWidth = Math.min(
    rows.reduce((most, { path }) => Math.max(most, widthOf(path)), 4),
    Math.floor(room * 0.55),
  );

  function linesOf({ method, path, summary }: (typeof rows)[number]): string[] {
    const paths = wrap(path, room, Infinity, '/');
    // A long path has its lines to itself, and its summary goes under it.
    const last = widthOf(paths.at(-1) ?? '') <= pathWidth ? (paths.pop() ?? '') : '';
    const end =
      last +
      ' '.repeat(pathWidth - widthOf(last) + 2) +
      paint(process.stdout, 'dim', clip(summary, room - pathWidth - 2));
    return [...paths, end]
      .map((line, index) =>
        `${clip(index === 0 ? method : '', methodWidth).padEnd(methodWidth)} ${line}`.trimEnd(),
      )
      .filter(Boolean);
  }

  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const heading = `${count(rows.length, 'operation')} of ${count(resources.length, 'resource')}${base ? ` at ${showUrl(base)}` : ''}`;
  const columns = `${'METHOD'.padEnd(methodWidth)} ${'PATH'.padEnd(pathWidth)}  SUMMARY`;
  return [
    clip(heading, width),
    '',
    paint(process.stdout, 'bold', clip(columns, width)),
    ...rows.flatMap(linesOf),
  ];
}
