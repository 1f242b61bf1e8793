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

function expandRfc(operator: Operator, { name, explode, maxLength }: Variable, text: Text): string {
  const encode = operator.reserved ? encodeReserved : encodeComponent;
  if (typeof text === 'string') {
    return label(operator, name, encode(maxLength ? truncate(text, maxLength) : text));
  }
  if (maxLength) throw new ValueProblem(`is a list or map, which :${maxLength} cannot shorten`);
  if (!explode) {
    const items = Array.isArray(text) ? text : [...text].flat();
    return label(operator, name, items.map(encode).join(','));
  }
  const items = Array.isArray(text)
    ? text.map((item) => label(operator, name, encode(item)))
    : [...text].map(([key, item]) =>
        operator.named
          ? label(operator, encode(key), encode(item))
          : `${encode(key)}=${encode(item)}`,
      );
  return items.join(operator.separator);
}

function label({ named, ifEmpty }: Operator, name: string, encoded: string): string {
  if (!named) return encoded;
  return encoded === '' ? name + ifEmpty : `${name}=${encoded}`;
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
