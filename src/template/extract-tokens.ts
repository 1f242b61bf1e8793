import { decode, normalizeUri } from '../util/encoding.js';
import {
  decodeAll,
  type Found,
  readCommaList,
  readItems,
  readPairs,
  unwrap,
} from './extract-values.js';
import type { PatternToken } from './scan.js';
import type { DraftExpression, Part, RfcExpression, Variable } from './syntax.js';

/** A token, and how to turn its run into values. */
export type ValueReader = PatternToken & { read?: (run: string) => Found | undefined };

/** A token with no text and no run, which the others are made from. */
const blank: PatternToken = { prefix: '', stops: undefined, suffix: '', optional: false };

/** The tokens of a part. `ends` are the characters that end its section of the URI. */
export function readersOf(part: Part, ends: string, followsExpression: boolean): ValueReader[] {
  if (typeof part === 'string') return [{ ...blank, prefix: normalizeUri(part) ?? part }];

  // A slash ends a value in the path, but not in the query.
  const isInQuery = ends.includes('&');
  const valueEnds = isInQuery ? ends : `/${ends}`;
  if (part.kind !== 'rfc') return draftReaders(part, valueEnds, followsExpression);

  const { first, separator, named, reserved } = part.operator;
  if (named) return [pairsReader(part.variables, first, separator, valueEnds)];
  if (first === separator) return prefixedReaders(part, valueEnds, followsExpression);
  if (!reserved) return [commaListReader(part, valueEnds)];
  // `{#a}` runs to the end of the URI, and `{+a}` may have written a `#` itself.
  return [commaListReader(part, first === '#' ? '' : without(ends, '#'))];
}

/** Reads the `name=value` pairs of `{;a,b}`, `{?a,b}`, `{&a,b}` or `{-join|&|a,b}`. */
function pairsReader(
  variables: Variable[],
  prefix: string,
  separator: string,
  valueEnds: string,
): ValueReader {
  return {
    ...blank,
    prefix,
    stops: without(valueEnds, separator),
    optional: true,
    read: (run) => {
      const { found, unclaimed } = readPairs(variables, run.split(separator), decode, true);
      return unclaimed.length === 0 || run === '' ? found : undefined;
    },
  };
}

/** Reads `{/a,b}` or `{.a,b}`, where each value has the operator's character before it. */
function prefixedReaders(
  { operator: { separator }, variables }: RfcExpression,
  valueEnds: string,
  followsExpression: boolean,
): ValueReader[] {
  // When `{name}{.format}` reads `a.b.json`, only the last dot begins the format.
  const singleEnds = followsExpression ? valueEnds + separator : valueEnds;
  return variables.map((variable) => ({
    ...blank,
    prefix: separator,
    stops: variable.explode ? without(valueEnds, separator) : singleEnds,
    optional: true,
    read: (run) => {
      const items = run.split(variable.explode ? separator : ',');
      return [[variable, readItems(variable, items)]];
    },
  }));
}

/** Reads `{a,b}`, `{+a,b}` or `{#a,b}`. */
function commaListReader(expression: RfcExpression, stops: string): ValueReader {
  const { first, reserved } = expression.operator;
  return {
    ...blank,
    prefix: first,
    stops,
    optional: first !== '',
    read: (run) => readCommaList(expression, run, reserved),
  };
}

function draftReaders(
  { kind, argument, variables }: DraftExpression,
  valueEnds: string,
  followsExpression: boolean,
): ValueReader[] {
  if (kind === 'opt' || kind === 'neg') return [{ ...blank, prefix: argument, optional: true }];
  if (kind === 'join') return [pairsReader(variables, '', argument, valueEnds)];
  const isExtension = argument === '.' && followsExpression;
  return variables.map((variable) => ({
    prefix: kind === 'prefix' ? argument : '',
    stops: isExtension ? `${valueEnds}.` : without(valueEnds, argument),
    suffix: kind === 'suffix' ? argument : '',
    optional: true,
    read: (run) => {
      const items = decodeAll(argument ? run.split(argument) : [run], decode);
      if (kind === 'list') return run ? [[variable, items]] : [];
      return [[variable, unwrap(items)]];
    },
  }));
}

function without(characters: string, unwanted: string): string {
  return [...characters].filter((character) => !unwanted.includes(character)).join('');
}
