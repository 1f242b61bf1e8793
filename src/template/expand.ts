import { encodeComponent, encodeReserved } from '../util/encoding.js';
import { quote } from '../util/text.js';
import {
  type DraftExpression,
  type Expression,
  type Operator,
  type Template,
  templateError,
  type Variable,
} from './syntax.js';
import {
  Expanded,
  problemOf,
  type Text,
  toText,
  ValueProblem,
  type Values,
  valueFor,
} from './values.js';

export function expandTemplate({ pattern, parts }: Template, values: Values): string {
  let uri = '';
  for (const part of parts) {
    uri += typeof part === 'string' ? part : expandExpression(pattern, part, values);
  }
  return uri;
}

export function expandExpression(pattern: string, expression: Expression, values: Values): string {
  if (expression.kind !== 'rfc') return expandDraftExpression(pattern, expression, values);
  const { first, separator } = expression.operator;
  let text = '';
  let lead = first;
  for (const variable of expression.variables) {
    const share = expandVariable(pattern, expression, variable, values);
    if (share === undefined) continue;
    text = text + lead + share;
    lead = separator;
  }
  return text;
}

function expandDraftExpression(
  pattern: string,
  expression: DraftExpression,
  values: Values,
): string {
  const { kind, argument, variables } = expression;
  let joined: string | undefined;
  for (const variable of variables) {
    const share = expandVariable(pattern, expression, variable, values);
    if (share !== undefined) joined = joined === undefined ? share : joined + argument + share;
  }
  if (kind === 'opt') return joined === undefined ? '' : argument;
  if (kind === 'neg') return joined === undefined ? argument : '';
  return joined ?? '';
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
    if (value instanceof Expanded) return value.text;
    const text = (typeof value === 'string' ? value : toText(value)) ?? variable.fallback;
    if (text === undefined) return undefined;
    return expression.kind === 'rfc'
      ? expandRfc(expression.operator, variable, text)
      : expandDraft(expression, variable, text);
  } catch (error) {
    throw templateError(pattern, `the variable ${quote(variable.key)} ${problemOf(error)}`);
  }
}

function expandRfc(operator: Operator, variable: Variable, text: Text): string {
  const { maxLength } = variable;
  if (typeof text !== 'string') return expandComposite(operator, variable, text);
  const kept = maxLength ? truncate(text, maxLength) : text;
  const encoded = operator.reserved ? encodeReserved(kept) : encodeComponent(kept);
  return label(operator, variable, encoded);
}

function expandComposite(
  operator: Operator,
  variable: Variable,
  text: Exclude<Text, string>,
): string {
  const { explode, maxLength } = variable;
  const encode = operator.reserved ? encodeReserved : encodeComponent;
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

/** Puts the variable's name before a value, under the operators that do so: `;`, `?` and `&`. */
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
