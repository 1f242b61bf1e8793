import { quote } from '../errors.js';
import { encodeComponent, encodeReserved } from './encoding.js';
import {
  type DraftExpression,
  type Expression,
  type Operator,
  type Template,
  templateError,
  type Variable,
} from './syntax.js';
import { problemOf, type Text, toText, ValueProblem, type Values, valueFor } from './values.js';

export function expandTemplate({ pattern, parts }: Template, values: Values): string {
  let uri = '';
  for (const part of parts) {
    uri += typeof part === 'string' ? part : expandExpression(pattern, part, values);
  }
  return uri;
}

export function expandExpression(pattern: string, expression: Expression, values: Values): string {
  const separator = separatorOf(expression);
  let joined: string | undefined;
  for (const variable of expression.variables) {
    const text = expandVariable(pattern, expression, variable, values);
    if (text !== undefined) joined = joined === undefined ? text : joined + separator + text;
  }
  switch (expression.kind) {
    case 'rfc':
      return joined === undefined ? '' : expression.operator.first + joined;
    case 'opt':
      return joined === undefined ? '' : expression.argument;
    case 'neg':
      return joined === undefined ? expression.argument : '';
    default:
      return joined ?? '';
  }
}

function separatorOf(expression: Expression): string {
  return expression.kind === 'rfc' ? expression.operator.separator : expression.argument;
}

/** One variable's share of an expression, or undefined if it has no value. */
export function expandVariable(
  pattern: string,
  expression: Expression,
  variable: Variable,
  values: Values,
): string | undefined {
  try {
    const value = valueFor(values, variable);
    if (value === undefined && variable.fallback === undefined) return undefined;
    const text = typeof value === 'string' ? value : toText(value);
    if (text === undefined && variable.fallback === undefined) return undefined;
    const given = text ?? decodeURIComponent(variable.fallback ?? '');
    return expression.kind === 'rfc'
      ? expandRfc(expression.operator, variable, given)
      : expandDraft(expression, variable, given);
  } catch (error) {
    throw templateError(pattern, `the variable ${quote(variable.key)} ${problemOf(error)}`);
  }
}

function expandRfc(operator: Operator, variable: Variable, text: Text): string {
  const { explode, maxLength } = variable;
  const encode = operator.reserved ? encodeReserved : encodeComponent;
  if (typeof text === 'string') {
    return label(operator, variable, encode(maxLength ? truncate(text, maxLength) : text));
  }
  if (maxLength) throw new ValueProblem(`is a list or map, which :${maxLength} cannot shorten`);
  if (!explode) {
    const items = Array.isArray(text) ? text : [...text].flat();
    return label(operator, variable, items.map(encode).join(','));
  }
  let joined: string | undefined;
  for (const item of text) {
    const next =
      typeof item === 'string'
        ? label(operator, variable, encode(item))
        : pair(operator, encode(item[0]), encode(item[1]));
    joined = joined === undefined ? next : joined + operator.separator + next;
  }
  return joined ?? '';
}

function label({ named, ifEmpty }: Operator, variable: Variable, encoded: string): string {
  if (!named) return encoded;
  return encoded === '' ? variable.name + ifEmpty : variable.assignment + encoded;
}

function pair({ named, ifEmpty }: Operator, key: string, encoded: string): string {
  return named && encoded === '' ? key + ifEmpty : `${key}=${encoded}`;
}

/** The first characters of a text, counting a surrogate pair as one. */
export function truncate(text: string, length: number): string {
  return [...text.slice(0, 2 * length)].slice(0, length).join('');
}

function expandDraft({ kind, argument }: DraftExpression, { name }: Variable, text: Text): string {
  if (kind === 'opt' || kind === 'neg') return '';
  if (text instanceof Map) throw new ValueProblem(`is a map, which -${kind} does not take`);
  if (kind === 'join') {
    if (Array.isArray(text)) throw new ValueProblem('is a list, which -join does not take');
    return `${name}=${encodeComponent(text)}`;
  }
  if (kind === 'list' && !Array.isArray(text)) throw new ValueProblem('must be a list for -list');

  const joined = [text].flat().map(encodeComponent).join(argument);
  if (kind === 'list') return joined;
  return kind === 'prefix' ? argument + joined : joined + argument;
}
