import { TemplateError } from '../errors.js';
import { encodeComponent } from '../util/encoding.js';
import { quote } from '../util/text.js';

export interface Variable {
  /** As written in the pattern, and so in a query. */
  name: string;
  /** What callers call it. Descriptions decode it, since `filter[name]` cannot be written. */
  key: string;
  /** The name and its `=`, joined once rather than at each expansion. */
  assignment: string;
  explode: boolean;
  maxLength: number | undefined;
  /** The draft's `{name=default}`, decoded. */
  fallback: string | undefined;
}

/** A row of the table in RFC 6570, appendix A. */
export interface Operator {
  symbol: string;
  first: string;
  separator: string;
  named: boolean;
  ifEmpty: string;
  reserved: boolean;
}

export const draftOperators = ['prefix', 'suffix', 'join', 'list', 'opt', 'neg'] as const;

export interface RfcExpression {
  kind: 'rfc';
  operator: Operator;
  variables: Variable[];
}

export interface DraftExpression {
  kind: (typeof draftOperators)[number];
  argument: string;
  variables: Variable[];
}

export type Expression = RfcExpression | DraftExpression;

/** Literal text, already encoded, or an expression. */
export type Part = string | Expression;

export interface Template {
  pattern: string;
  parts: Part[];
}

function operator(symbol: string, first: string, separator: string): [string, Operator] {
  const named = /[;?&]/.test(symbol);
  const ifEmpty = /[?&]/.test(symbol) ? '=' : '';
  return [symbol, { symbol, first, separator, named, ifEmpty, reserved: /[+#]/.test(symbol) }];
}

export const operators = new Map([
  operator('', '', ','),
  operator('+', '', ','),
  operator('#', '#', ','),
  operator('.', '.', '.'),
  operator('/', '/', '/'),
  operator(';', ';', ';'),
  operator('?', '?', '&'),
  operator('&', '&', '&'),
]);

/** The RFC operator of a part: `''` for `{name}`, undefined for a literal or a draft operator. */
export function symbolOf(part: Part | undefined): string | undefined {
  return typeof part === 'object' && part.kind === 'rfc' ? part.operator.symbol : undefined;
}

/** Whether an expression is one that people leave out: a query, an extension, a draft operator. */
export function impliesOptional(expression: Expression): boolean {
  return expression.kind !== 'rfc' || /[?&.#]/.test(expression.operator.symbol);
}

/** The variables of the parts, in order and with repeats. */
export function variablesOf(parts: readonly Part[]): Variable[] {
  return parts.flatMap((part) => (typeof part === 'string' ? [] : part.variables));
}

/** Writes a part as it stands in a pattern. */
export function formatPart(part: Part): string {
  if (typeof part === 'string') return part;
  const variables = part.variables.map(formatVariable).join(',');
  return part.kind === 'rfc'
    ? `{${part.operator.symbol}${variables}}`
    : `{-${part.kind}|${part.argument}|${variables}}`;
}

/** Writes a variable with its modifier or its default, of which it has at most one. */
export function formatVariable({ name, explode, maxLength, fallback }: Variable): string {
  if (explode) return `${name}*`;
  if (maxLength) return `${name}:${maxLength}`;
  return fallback === undefined ? name : `${name}=${encodeComponent(fallback)}`;
}

/** How many characters of a pattern stand outside its expressions. */
export function staticLength(pattern: string): number {
  return pattern.replace(/\{[^}]*\}/g, '').length;
}

export function templateError(pattern: string, problem: string): TemplateError {
  return new TemplateError(`In the URI template ${quote(pattern)}: ${problem}`);
}

export const maxPatternLength = 64 * 1024;

export function checkPattern(pattern: string): void {
  if (typeof pattern !== 'string') {
    throw new TemplateError(`A URI template must be a string, not ${typeof pattern}`);
  }
  if (pattern.length > maxPatternLength) {
    throw templateError(pattern, `its ${pattern.length} characters exceed the limit of 64 KiB`);
  }
}
