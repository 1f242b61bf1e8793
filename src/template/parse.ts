import { decode, encodeReserved } from '../util/encoding.js';
import { quote } from '../util/text.js';
import {
  checkPattern,
  draftOperators,
  type Expression,
  type Operator,
  operators,
  type Part,
  type Template,
  templateError,
  type Variable,
} from './syntax.js';

type Fail = (problem: string) => never;

/**
 * `illegal` finds what a literal may not hold. `variable` captures a name, and then the `*` of
 * `{list*}`, the length of `{id:3}` or, in the draft, the default of `{page=1}`.
 */
const grammars = {
  rfc6570: {
    illegal: /[\p{Cc}\p{Cs} "<>\\^`|}]|%(?![\da-fA-F]{2})/u,
    variable: /^((?:\w|%[\da-f]{2})(?:\.?(?:\w|%[\da-f]{2}))*)(?:(\*)|:([1-9]\d{0,3}))?$/i,
  },
  // People write descriptions, so a space or a bar in a literal is encoded rather than refused.
  draft: {
    illegal: /[\p{Cc}\p{Cs}}]/u,
    variable:
      /^((?:\w|%[\da-f]{2})(?:[\w.-]|%[\da-f]{2})*)(?:(\*)|:([1-9]\d{0,3})|=((?:[\w.~-]|%[\da-f]{2})*))?$/i,
  },
};

type Grammar = keyof typeof grammars;

/** Splits a pattern into literals and expressions, or throws a TemplateError with the position. */
export function parseTemplate(pattern: string, grammar: Grammar): Template {
  checkPattern(pattern);
  const parts: Part[] = [];
  let position = 0;
  const fail: Fail = (problem) => failAt(pattern, position, problem);

  while (position < pattern.length) {
    if (pattern[position] === '{') {
      const end = pattern.indexOf('}', position);
      if (end === -1) fail("there is no '}' for the '{'");
      parts.push(parseExpression(pattern.slice(position + 1, end), grammar, fail));
      position = end + 1;
    } else {
      const literal = literalAt(pattern, position, grammar);
      parts.push(encodeReserved(literal));
      position += literal.length;
    }
  }
  return { pattern, parts };
}

function failAt(pattern: string, position: number, problem: string): never {
  throw templateError(pattern, `${problem} at position ${position}`);
}

/** The text from `start` up to the next expression. */
function literalAt(pattern: string, start: number, grammar: Grammar): string {
  const end = pattern.indexOf('{', start);
  const literal = pattern.slice(start, end === -1 ? undefined : end);
  const illegal = grammars[grammar].illegal.exec(literal);
  if (!illegal) return literal;
  return failAt(pattern, start + illegal.index, `${quote(illegal[0])} must be percent-encoded`);
}

function parseExpression(body: string, grammar: Grammar, fail: Fail): Expression {
  if (body.startsWith('-')) {
    if (grammar !== 'draft') fail(`${quote(`{${body}}`)} needs { syntax: 'draft' }`);
    return parseDraftExpression(body, fail);
  }
  const operator = (operators.get(body.charAt(0)) ?? operators.get('')) as Operator;
  const variables = parseVariables(body.slice(operator.symbol.length), grammar, fail);
  return { kind: 'rfc', operator, variables };
}

function parseDraftExpression(body: string, fail: Fail): Expression {
  const [name, argument, list, ...excess] = body.slice(1).split('|');
  const kind = draftOperators.find((operator) => operator === name);
  if (!kind) fail(`${quote(`-${name}`)} is not one of -${draftOperators.join(', -')}`);
  if (argument === undefined || list === undefined || excess.length > 0) {
    fail(`expected {-${kind}|text|variables}`);
  }
  if (/[\p{Cc}\p{Cs}{]/u.test(argument)) fail(`${quote(argument)} must be percent-encoded`);

  const variables = parseVariables(list, 'draft', fail);
  if (variables.some(({ explode, maxLength }) => explode || maxLength)) {
    fail(`-${kind} takes no modifiers`);
  }
  if (variables.length > 1 && ['prefix', 'suffix', 'list'].includes(kind)) {
    fail(`-${kind} takes one variable`);
  }
  return { kind, argument: encodeReserved(argument), variables };
}

function parseVariables(list: string, grammar: Grammar, fail: Fail): Variable[] {
  return list.split(',').map((text) => {
    const [, name, explode, maxLength, fallback] = grammars[grammar].variable.exec(text) ?? [];
    if (!name) fail(`${quote(text)} is not a variable name, in the expression`);
    return {
      name,
      key: grammar === 'draft' ? (decode(name) ?? name) : name,
      assignment: `${name}=`,
      explode: explode !== undefined,
      maxLength: maxLength ? Number(maxLength) : undefined,
      fallback:
        fallback && (decode(fallback) ?? fail(`the default ${quote(fallback)} is not UTF-8`)),
    };
  });
}
