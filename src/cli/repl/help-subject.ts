import { variableFor } from '../../chain/help/call.js';
import { positionOfNode } from '../../chain/node.js';
import type { Position } from '../../chain/position.js';
import { isVerb } from '../../chain/reserved.js';
import { PathToError } from '../../errors.js';
import { isIdentifier, isKeyword } from '../../util/identifiers.js';
import { runAs } from '../wire/interrupt.js';
import { type Token, tokensOf } from './chain-syntax.js';
import { variable } from './globals.js';

/** What `.help` is asked about. */
export interface HelpSubject {
  /** The value of what stands before the verb, which should be a node. */
  value: unknown;
  verb: string | undefined;
  /** What follows the verb and its call: the path of a field, or ''. */
  path: string;
}

/** The value of a name such as `owner` in `app.repos(owner, repo)`, which only marks a place. */
const placeholder = 'pathto-placeholder';

/** Reads a line such as `await app.repos(owner, repo).issues.post() labels // Create an issue`. */
export function subjectOf(line: string): HelpSubject {
  const tokens = tokensOf(line);
  if (tokens[0]?.text === 'await') tokens.shift();
  while (tokens.at(-1)?.text === ';') tokens.pop();
  const textOf = (some: Token[]) => line.slice(some[0]?.start ?? 0, some.at(-1)?.end ?? 0);

  const verbAt = tokens.findIndex(
    ({ text, depth }, index) => depth === 0 && isVerb(text) && tokens[index - 1]?.text === '.',
  );
  const chain = verbAt === -1 ? tokens : tokens.slice(0, verbAt - 1);
  const afterVerb = verbAt === -1 ? [] : tokens.slice(verbAt + 1);
  // The verb's own call says nothing more, nor does one that follows it, such as `.json()`.
  const lastCallAt = afterVerb.findLastIndex(({ text, depth }) => depth === 0 && text === '(');
  const rest = afterVerb.slice(lastCallAt + 1);
  const callEnd = rest.findIndex(({ depth }) => depth === 0);
  const afterCalls = callEnd === -1 ? [] : rest.slice(callEnd + 1);
  return {
    value: evaluate(textOf(chain), bareNamesIn(chain).filter(marksAPlace)),
    verb: tokens[verbAt]?.text,
    path: textOf(lastCallAt === -1 ? afterVerb : afterCalls),
  };
}

/** A position with only those params that were given a real value. */
export function withoutPlaceholders<Kind extends Position>(position: Kind): Kind {
  const given = Object.entries(position.params).filter(([, value]) => value !== placeholder);
  return { ...position, params: Object.fromEntries(given) };
}

/** The names that are a whole argument or a whole value, as in `(owner, { q, 'per-page': size })`. */
function bareNamesIn(tokens: Token[]): string[] {
  const names = tokens.filter(({ text }, index) => {
    const isAfterOpening = ['(', '[', '{', ',', ':'].includes(tokens[index - 1]?.text ?? '');
    const isBeforeClosing = [')', ']', '}', ','].includes(tokens[index + 1]?.text ?? '');
    const isName = isIdentifier(text) && !isKeyword(text);
    return isName && isAfterOpening && isBeforeClosing;
  });
  return [...new Set(names.map(({ text }) => text))];
}

/** False for a variable of the user's that is meant as the argument. */
function marksAPlace(name: string): boolean {
  const value = variable(name);
  if (value == null) return true;
  if (['string', 'number', 'bigint'].includes(typeof value)) return false;
  // In a pasted `app.repos(owner, repo)`, `repo` is not the object that was fetched earlier. Nor is
  // the `path` of `contents(path)` Node's module.
  const templates = positionOfNode(variable('app'))?.scope.client.description.templates.all() ?? [];
  return templates.some(({ params, parameters }) =>
    [...params, ...parameters.map((parameter) => parameter.name)].some(
      (param) => variableFor(param) === name,
    ),
  );
}

function evaluate(chain: string, placeholders: string[]): unknown {
  const evaluation = new AbortController();
  evaluation.abort(new PathToError('.help sends no request'));
  const run = new Function(...placeholders, `return ${chain}`);
  return runAs(evaluation, () => run(...placeholders.map(() => placeholder)));
}
