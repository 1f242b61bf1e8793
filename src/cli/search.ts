import { callOf } from '../chain/help/call.js';
import { summaryOf } from '../chain/help/rows.js';
import { positionOfNode } from '../chain/node.js';
import type { Position } from '../chain/position.js';
import { describedAt } from '../chain/position.js';
import { isVerb } from '../chain/reserved.js';
import { resourceOf } from '../chain/resource.js';
import type { App } from '../chain/types.js';
import { essentialPathOf } from '../model/address/compile.js';
import type { Operation } from '../model/operation.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { singularOf } from '../model/routes/names.js';
import { clip, screenWidth, widthOf } from '../util/layout.js';
import { paint } from './terminal.js';

const maxResults = 10;
const filler = new Set(['a', 'an', 'the', 'of', 'for', 'to', 'in', 'on', 'by', 'how', 'do', 'i']);

/** Words that mean a method, though a description may not use them. */
const wordsOfMethod: Record<string, string> = {
  GET: 'get list read show fetch',
  POST: 'post create add new',
  PUT: 'put update replace set',
  PATCH: 'patch update edit change',
  DELETE: 'delete remove',
};

/**
 * The operations that best fit some words, each as a call to paste with its summary. Empty if none
 * fits.
 */
export function searchOperations(
  app: App,
  text: string,
  templates = app.$templates.all(),
): string[] {
  const all = wordsOf(text);
  const wanted = all.some((word) => !filler.has(word))
    ? all.filter((word) => !filler.has(word))
    : all;
  const scored = templates.flatMap((template) =>
    operationsToList(template).map((operation) => ({
      template,
      operation,
      ...scoreOf(template, operation, wanted),
    })),
  );
  const most = scored.reduce((count, { found }) => Math.max(count, found), 1);
  const results = scored.filter(({ found }) => found === most).sort((a, b) => b.score - a.score);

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

/**
 * How many of the words an operation has, and how well it fits: a short summary that is just those
 * words is best.
 */
function scoreOf(
  template: ResourceTemplate,
  operation: Operation,
  wanted: string[],
): { found: number; score: number } {
  const { summary = '', tags = [], deprecated } = operation.documentation?.() ?? {};
  const path = essentialPathOf(template.address.path);
  const fields = [
    {
      weight: 3,
      words: wordsOf(summary || summaryOf(operation)).filter((word) => !filler.has(word)),
    },
    { weight: 2, words: wordsOf(operation.id ?? template.name ?? '') },
    { weight: 2, words: wordsOf(path.replace(/\{[^}]*\}/g, '')) },
    { weight: 1, words: wordsOf(tags.join(' ')) },
    { weight: 1, words: wordsOf(wordsOfMethod[operation.method] ?? '') },
  ];
  const fit = (word: string, words: string[]) =>
    words.includes(word)
      ? 1
      : word.length > 2 && words.some((own) => own.startsWith(word))
        ? 0.6
        : 0;
  const scores = wanted.map((word) =>
    fields.reduce(
      (sum, { weight, words }) => sum + (weight * fit(word, words)) / Math.sqrt(words.length || 1),
      0,
    ),
  );
  const score = scores.reduce((sum, each) => sum + each, 0);
  return { found: scores.filter(Boolean).length, score: deprecated ? score / 2 : score };
}

/** In lower case and in the singular, with `createIssue` as two. */
function wordsOf(text: string): string[] {
  return (
    text
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  ).map(singularOf);
}
