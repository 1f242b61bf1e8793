import { type Operation, requiredParameters } from '../../model/operation.js';
import { ownValue } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt, printable } from '../../util/text.js';
import { publicTextAt } from '../addresses.js';
import type { Position } from '../position.js';
import { detailsOf } from '../steps/resource.js';
import { accessorOf } from './notation.js';
import { row, summaryOf } from './rows.js';

/**
 * What `console.log(node)` shows: the address, the methods, and where one can go next. `isFull` cuts
 * no list short.
 */
export function nodeHelp(position: Position, isFull = false): string {
  const list = (names: string[]) => (isFull ? printable(names.join(', ')) : listOf(names));
  if (position.kind === 'open') {
    const next = position.given.mayBeSigned ? '' : 'any .word or (value), and ({ query })';
    return [
      `[open] ${publicTextAt(position)}`,
      ...row('methods:', listOf(position.given.methods ?? ['any'])),
      ...row('next:', next),
    ].join('\n');
  }
  const { resource, params } = position;
  const { template, children, members } = resource;
  const named = position.arrival.operation;
  const operations = named ? [named] : template.operations;
  const isOpen = (name: string) => ownValue(params, name) == null;
  // `/box#tags` requires `?tags`, but the plain `/box` does not, so that is not listed as required.
  const usual = named ? operations : operations.filter(({ isVariant }) => !isVariant);
  const required = new Set(
    usual
      .flatMap(requiredParameters)
      .flatMap(({ name, constant }) => (constant === undefined ? name : [])),
  );
  const isDeprecated = (name: string) =>
    template.parameters.some((parameter) => parameter.name === name && parameter.deprecated);
  const isOwn = (name: string) =>
    named?.parameters?.some((own) => own.name === name && own.constant === undefined) ?? true;
  const optional = template.optionalParams.filter(
    (name) => isOpen(name) && !required.has(name) && isOwn(name),
  );
  const next = [
    ...members.map((step) => `(${detailsOf(step).added.join(', ')})`),
    ...Array.from(children.keys(), accessorOf),
  ];

  const name = resource.templates
    ? 'app'
    : (named?.id ?? template.name ?? template.rel ?? 'resource');
  return [
    `[${excerpt(name)}] ${publicTextAt(position)}`,
    ...row('needs:', list(template.params.filter(isOpen))),
    ...methodRows(operations, template.methods),
    ...row('required:', list([...required].filter(isOpen))),
    ...row(
      'optional:',
      list(optional.map((param) => (isDeprecated(param) ? `${param} (deprecated)` : param))),
    ),
    ...row('next:', list(next)),
  ].join('\n');
}

const maxOperations = 10;

function methodRows(operations: readonly Operation[], methods: readonly string[]): string[] {
  const shown = operations.slice(0, maxOperations);
  if (!shown.some(summaryOf)) return row('methods:', listOf(methods));
  const more = operations.length - shown.length;
  return [
    ...shown.flatMap((operation) => row(operation.method, summaryOf(operation) || '-', 1)),
    ...row('', more > 0 ? `and ${more} more` : ''),
  ];
}
