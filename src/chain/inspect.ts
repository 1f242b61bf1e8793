import { isSecretName, redact } from '../http/urls.js';
import { ownValue } from '../util/objects.js';
import { listOf } from '../util/suggest.js';
import { excerpt, printable } from '../util/text.js';
import { textAt } from './addresses.js';
import type { Position } from './navigate.js';
import { accessorOf } from './notation.js';
import { detailsOf } from './resource.js';

/** What `console.log(node)` shows: the address, the methods, and where one can go next. */
export function inspectPosition(position: Position): string {
  const { resource, params } = position;
  const { template, children, members } = resource;
  const isOpen = (name: string) => ownValue(params, name) == null;
  const rows: [string, readonly string[]][] = [
    ['needs', template.params.filter(isOpen)],
    ['methods', template.methods],
    ['optional', template.optionalParams.filter(isOpen)],
    [
      'next',
      [
        ...members.map((step) => `(${detailsOf(step).added.join(', ')})`),
        ...Array.from(children.keys(), accessorOf),
      ],
    ],
  ];
  const name = resource.templates ? 'app' : (template.name ?? template.rel ?? 'resource');
  const lines = rows.flatMap(([label, items]) =>
    items.length > 0 ? `  ${`${label}:`.padEnd(9)} ${listOf(items)}` : [],
  );
  return [`[${excerpt(name)}] ${publicTextAt(position)}`, ...lines].join('\n');
}

/** The address of a node, without what looks like a credential. */
export function publicTextAt(position: Position): string {
  const { pathVariables } = position.resource.template.address;
  const secrets = pathVariables.filter(
    ({ key }) => isSecretName(key) && ownValue(position.params, key) != null,
  );
  const params = {
    ...position.params,
    ...Object.fromEntries(secrets.map(({ key }) => [key, 'hidden'])),
  };
  const given = secrets.length > 0 ? undefined : position.given;
  return printable(redact(textAt({ ...position, params, given })));
}
