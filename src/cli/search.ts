import { callOf } from '../chain/help/call.js';
import { summaryOf } from '../chain/help/rows.js';
import { positionOfNode } from '../chain/node.js';
import type { Position } from '../chain/position.js';
import { describedAt } from '../chain/position.js';
import { isVerb } from '../chain/reserved.js';
import { resourceOf } from '../chain/steps/resource.js';
import type { App } from '../chain/types.js';
import { essentialPathOf } from '../model/address/compile.js';
import type { Operation } from '../model/operation.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { clip, screenWidth, widthOf } from '../util/layout.js';
import { rank, type Searchable } from './ranking.js';
import { paint } from './terminal.js';

const maxResults = 10;

/**
 * The operations that best fit some words, each as a call to paste with its summary. Empty if none
 * fits.
 */
export function searchOperations(
  app: App,
  text: string,
  templates = app.$templates.all(),
): string[] {
  const candidates = templates.flatMap((template) =>
    operationsToList(template).map((operation) => ({ template, operation })),
  );
  const results = [
    ...new Set([...namedBy(text.trim(), candidates, app), ...rank(text, candidates)]),
  ];

  const { scope } = positionOfNode(app) as Position;
  const width = screenWidth();
  const lines = results.slice(0, maxResults).flatMap(({ template, operation }) => {
    const call = callOf(describedAt(scope, resourceOf(template), {}), operation);
    const summary = summaryOf(operation);
    const comment = (room: number) => paint(process.stdout, 'dim', clip(`// ${summary}`, room));
    if (!summary) return call;
    return widthOf(`${call}  // ${summary}`) <= width
      ? `${call}  ${comment(width)}`
      : [call, `  ${comment(width - 2)}`];
  });
  return results.length > maxResults
    ? [...lines, `and ${results.length - maxResults} more. Add a word to narrow it.`]
    : lines;
}

/** A template that lists no methods is shown with a GET. */
function operationsToList({ operations, methods, data }: ResourceTemplate): readonly Operation[] {
  if (data.pass_through) return [];
  return methods.length === 0
    ? [{ method: 'GET' }]
    : operations.filter(({ method }) => isVerb(method.toLowerCase()));
}

/** `GET /users/7`, `users/7` or a whole URL: one word with a slash, perhaps after a method. */
const methodAndAddress = /^(?:([a-z]+)\s+)?([^\s/]*\/\S*)$/i;

/** The operations that the text names: by id, or by a path or URL with or without a method. */
function namedBy(text: string, candidates: Searchable[], app: App): Searchable[] {
  const byId = candidates.filter(({ operation }) => operation.id === text);
  const [, method, address] = methodAndAddress.exec(text) ?? [];
  if (byId.length > 0 || !address) return byId;

  const path = address.replace(/^(?!\/|https?:)/, '/');
  const at = (isThere: (template: ResourceTemplate) => boolean) =>
    candidates.filter(
      ({ template, operation }) =>
        isThere(template) && (!method || operation.method === method.toUpperCase()),
    );
  // Two templates may differ only in the names of their params, and a match would give the first.
  const written = at(({ address }) => essentialPathOf(address.path) === path);
  const match = app.$templates.match(path.replace(/\{[^{}]*\}/g, '0'));
  const found = written.length > 0 ? written : at((template) => template === match?.template);
  // GET comes first. The caller drops what is repeated.
  return [...found.filter(({ operation }) => operation.method === 'GET'), ...found];
}
