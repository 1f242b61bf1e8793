import { isKeyword } from '../util/identifiers.js';
import { createNamer } from '../util/namer.js';
import { printable, printableLines } from '../util/text.js';

/** A string or number as a literal type. */
export function literal(value: string | number | boolean | null): string {
  return printable(JSON.stringify(value));
}

/** Names as a union of literal types: `"get" | "post"`. */
export function literalUnion(values: readonly Parameters<typeof literal>[0][]): string {
  return values.map(literal).join(' | ');
}

export function propertyName(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : literal(name);
}

/** The names of a signature's parameters: valid, and each once. */
export function parameterNames(names: readonly string[]): string[] {
  const claim = createNamer();
  return names.map((name) => {
    const word = name.replace(/\W/g, '_');
    const isUsable = /^[a-z_]/i.test(word) && !isKeyword(word) && word !== 'params';
    return claim(isUsable ? word : `_${word}`);
  });
}

/** Hands out type names in PascalCase, each once, and none that `taken` has. */
export function createTypeNamer(taken: readonly string[]): (text: string) => string {
  const claim = createNamer(taken);
  return (text) => {
    const withoutAccents = text.normalize('NFD').replace(/\p{M}/gu, '');
    const words = withoutAccents.match(/[a-z\d]+/gi) ?? ['Unnamed'];
    const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
    return claim(/^\d/.test(name) ? `_${name}` : name);
  };
}

/** A doc comment and its line break, or nothing. Foreign text cannot end it, or add tags to it. */
export function docComment(texts: readonly unknown[], isDeprecated = false): string {
  const paragraphs = texts
    .flatMap((text) => (typeof text === 'string' && text.trim()) || [])
    .map((text) => printableLines(text.replace(/\r\n?/g, '\n').replaceAll('\t', '  ')))
    .map((text) => text.replaceAll('*/', '*\\/').replace(/(?<![\w`])@/g, '\\@'));
  const lines = [...new Set(paragraphs), ...(isDeprecated ? ['@deprecated'] : [])]
    .join('\n\n')
    .split('\n');
  if (lines.length === 1) return lines[0] ? `/** ${lines[0]} */\n` : '';
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

export function block(members: readonly string[]): string {
  return members.length === 0 ? '{}' : `{\n${members.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
}

/** A type, and whether it needs brackets within another. */
export interface Type {
  text: string;
  kind?: 'union' | 'intersection' | 'object';
}

export const unknown: Type = { text: 'unknown' };

export function union(types: readonly Type[]): Type {
  if (types.some(({ text }) => text === 'unknown')) return unknown;
  return combine(types, ' | ', 'union') ?? { text: 'never' };
}

export function intersection(types: readonly Type[]): Type {
  const known = types.filter(({ text }) => text !== 'unknown');
  return combine(known.length > 1 ? known.map(bracketed) : known, ' & ', 'intersection') ?? unknown;
}

export function arrayOf(type: Type, isReadonly: boolean): Type {
  return { text: isReadonly ? `ReadonlyArray<${type.text}>` : `${bracketed(type).text}[]` };
}

function bracketed(type: Type): Type {
  return type.kind === 'union' || type.kind === 'intersection' ? { text: `(${type.text})` } : type;
}

function combine(types: readonly Type[], operator: string, kind: Type['kind']): Type | undefined {
  const texts = new Set(types.map(({ text }) => text));
  return texts.size > 1 ? { text: [...texts].join(operator), kind } : types[0];
}
