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
import type { Part } from './syntax.js';

/** A token, and how to turn its run into values. */
export type ValueReader = PatternToken & { read?: (run: string) => Found | undefined };

/** The tokens of a part. `ends` are the characters that end its section of the URI. */
export function readersOf(part: Part, ends: string, followsExpression: boolean): ValueReader[] {
  const blank = { prefix: '', stops: undefined, suffix: '', optional: false };
  if (typeof part === 'string') return [{ ...blank, prefix: normalizeUri(part) ?? part }];

  const segment = ends.includes('&') ? ends : `/${ends}`;
  const { variables } = part;
  const pairsReader = (prefix: string, separator: string): ValueReader => ({
    ...blank,
    prefix,
    stops: without(segment, separator),
    optional: true,
    read: (run) => {
      const { found, unclaimed } = readPairs(variables, run.split(separator), decode, true);
      return unclaimed.length === 0 || run === '' ? found : undefined;
    },
  });

  if (part.kind !== 'rfc') {
    const { kind, argument } = part;
    if (kind === 'opt' || kind === 'neg') return [{ ...blank, prefix: argument, optional: true }];
    if (kind === 'join') return [pairsReader('', argument)];
    const isExtension = argument === '.' && followsExpression;
    return variables.map((variable) => ({
      prefix: kind === 'prefix' ? argument : '',
      stops: isExtension ? `${segment}.` : without(segment, argument),
      suffix: kind === 'suffix' ? argument : '',
      optional: true,
      read: (run) => {
        const items = argument ? run.split(argument) : [run];
        if (kind === 'list') return run ? [[variable, decodeAll(items, decode)]] : [];
        return [[variable, unwrap(decodeAll(items, decode))]];
      },
    }));
  }

  const { first, separator, named, reserved } = part.operator;
  if (named) return [pairsReader(first, separator)];
  if (first !== separator) {
    const stops = reserved ? (first ? '' : ends.replace('#', '')) : segment;
    const read = (run: string) => readCommaList(part, run, reserved);
    return [{ ...blank, prefix: first, stops, optional: first !== '', read }];
  }
  return variables.map((variable) => ({
    ...blank,
    prefix: first,
    // In `a.b.json`, only the last dot begins `{.format}`.
    stops: variable.explode
      ? without(segment, separator)
      : segment + (followsExpression ? separator : ''),
    optional: true,
    read: (run) => [[variable, readItems(variable, run.split(variable.explode ? separator : ','))]],
  }));
}

function without(characters: string, unwanted: string): string {
  return [...characters].filter((character) => !unwanted.includes(character)).join('');
}
