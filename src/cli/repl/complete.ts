import type { CompleterResult } from 'node:readline';
import { asDescribed } from '../../chain/addresses.js';
import { fieldsToSend, valueText } from '../../chain/help/outline.js';
import { propertyNamesAt } from '../../chain/help/property-names.js';
import { fieldsOfVariant, innerSchemaOf, variantsOrItemsOf } from '../../chain/help/variants.js';
import { positionOfNode } from '../../chain/node.js';
import type { Described, Position } from '../../chain/position.js';
import { operationAt } from '../../chain/request/choose-operation.js';
import { isReserved, isVerb } from '../../chain/reserved.js';
import { withArguments } from '../../chain/steps/arguments.js';
import { take } from '../../chain/steps/navigate.js';
import { childFor, childNamed, detailsOf, namesAt } from '../../chain/steps/resource.js';
import { withWord } from '../../chain/steps/word-as-value.js';
import { PathToError } from '../../errors.js';
import type { Operation } from '../../model/operation.js';
import { formContentOf, jsonContentOf, parametersIn } from '../../model/operation.js';
import { type Schema, valuesOf } from '../../model/schema.js';
import { optionNamesOf, type Taker } from '../../options/table.js';
import { isIdentifier } from '../../util/identifiers.js';
import { ownValue } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import { type Cursor, cursorOf, type Item, type TypedStep } from './chain-syntax.js';

const bodyShortcuts = ['json', 'parsed', 'text', 'blob', 'arrayBuffer', 'formData'];

/**
 * The completions at the end of a line, or undefined if that is not in a chain. The chain is walked
 * through the description with made-up values, and none of what was typed is run.
 */
export function complete(
  line: string,
  variable: (name: string) => unknown,
): CompleterResult | undefined {
  const cursor = cursorOf(line);
  if (!cursor) return undefined;
  const steps = [...cursor.chain.steps];
  let value = variable(cursor.chain.root);
  // The node may lie within the user's own objects, whose getters must not run.
  while (value != null && !positionOfNode(value) && steps.length > 0) {
    const property = propertyOf(Object(value), nameOf(steps.shift()));
    if (property?.get) return [[], cursor.word];
    value = property?.value;
  }
  const root = positionOfNode(value);
  if (!root) return undefined;
  try {
    const { position, rest } = walk(root, steps);
    const choicesOf = cursor.quote === undefined ? choicesAt : valuesAt;
    // A variable is as likely a value as any of ours, and Node completes those.
    if (cursor.quote === '' && cursor.word) return undefined;
    const choices = [...new Set(choicesOf(asDescribed(position), rest, cursor))];
    return [
      choices.filter((choice) => choice.startsWith(cursor.word) && printable(choice) === choice),
      cursor.word,
    ];
  } catch (error) {
    if (error instanceof PathToError) return [[], cursor.word];
    throw error;
  }
}

function propertyOf(object: object | null, name: string): PropertyDescriptor | undefined {
  if (object === null) return undefined;
  return (
    Object.getOwnPropertyDescriptor(object, name) ?? propertyOf(Object.getPrototypeOf(object), name)
  );
}

/** Takes as many steps as lead to a node, and gives those that remain. */
function walk(start: Position, steps: TypedStep[]): { position: Position; rest: TypedStep[] } {
  let position = start;
  const rest = [...steps];
  while (rest[0]) {
    const [step, call] = [rest[0], rest[1]];
    const isMethod = 'name' in step && isReserved(step.name);
    const next = isMethod ? afterMethod(position, nameOf(step), call) : afterStep(position, step);
    if (!next) break;
    position = next;
    rest.splice(0, isMethod ? 2 : 1);
  }
  return { position, rest };
}

function afterStep(position: Position, step: TypedStep): Position | undefined {
  if ('bracket' in step && step.bracket === '(')
    return withArguments(position, step.items.map(standIn));
  if (position.kind === 'open') return position;
  const child = childFor(position.resource, nameOf(step));
  return child ? take(position, child) : withWord(position, 'value');
}

function afterMethod(
  position: Position,
  method: string,
  call: TypedStep | undefined,
): Position | undefined {
  if (!call || !('bracket' in call)) return undefined;
  if (method === '$with') return position;
  if (method !== '$child') return undefined;
  if (position.kind === 'open') return position;
  const step = childNamed(position.resource, nameOf(call));
  return step && take(position, step);
}

function nameOf(step: TypedStep | undefined): string {
  if (!step) return '';
  return 'name' in step ? step.name : (step.items[0]?.text ?? '');
}

/** A made-up argument in place of the one that was typed. */
function standIn({ keys }: Item): unknown {
  return keys ? Object.fromEntries(keys.map((key) => [key, 'value'])) : 'value';
}

function choicesAt(position: Described, rest: TypedStep[], cursor: Cursor): readonly string[] {
  const { opening, keys = [], word } = cursor;
  const { resource } = position;
  const { template, children, members } = resource;
  // The root knows every name, which would drown its children until something has been typed.
  const names = word ? namesAt(resource) : [...children.keys()];
  const quotable = names.filter(isQuotable);
  const method = nameOf(rest[0]);

  if (rest.length === 1 && method === '$child' && opening === "('") return quotable;
  if (rest.length === 2 && opening === '.' && isVerb(method)) return bodyShortcuts;
  if (rest.length === 1 && opening === '({') return optionsAt(position, method, cursor);
  if (rest.length > 0 || keys.length > 0) return [];
  if (opening === "('") {
    const [name] = template.params
      .filter((own) => ownValue(position.params, own) == null)
      .concat(members.flatMap((step) => detailsOf(step).added));
    return valuesAt(position, rest, { keys: [name ?? ''], quote: "'" });
  }
  if (opening === "['") return quotable.filter((name) => !isReserved(name));
  if (opening === '({') {
    return [
      ...members.flatMap((step) => detailsOf(step).added),
      ...template.params,
      ...template.optionalParams,
    ].filter(isIdentifier);
  }
  return propertyNamesAt(resource, names);
}

/** Whether text can stand between quotes of either kind as it is. */
function isQuotable(text: string): boolean {
  return !/['"\\]/.test(text);
}

function takerOf(member: string): Taker | undefined {
  if (member === '$with') return 'app';
  if (member === '$items' || member === '$pages') return member;
  if (member === 'get' || member === 'head') return 'read';
  return isVerb(member) ? 'verb' : undefined;
}

/** The options of a member such as `post`, or the fields of the body that `keys` lead into. */
function optionsAt(
  position: Described,
  member: string,
  { keys = [], strings }: Cursor,
): readonly string[] {
  const [option, ...inner] = keys;
  if (option === undefined) {
    const taker = takerOf(member);
    return taker ? optionNamesOf(taker) : [];
  }
  const operation = operationOf(position, member);
  const names =
    option === 'searchParams' && inner.length === 0
      ? parametersIn(operation, 'query')
      : bodyVariantsAt(operation, keys, strings).flatMap(fieldsToSend);
  return names.map(({ name }) => name).filter(isIdentifier);
}

/** The values that the description lists for the param or the field that `keys` lead to. */
function valuesAt(
  position: Described,
  [member]: TypedStep[],
  { keys = [], strings, quote }: Pick<Cursor, 'keys' | 'strings' | 'quote'>,
): string[] {
  const { template, members } = position.resource;
  const operation = operationOf(position, nameOf(member));
  const parameters = member
    ? parametersIn(operation, 'query')
    : [template, ...members.map((step) => step.template)].flatMap((own) => own.parameters);
  const variants =
    member && keys[0] !== 'searchParams'
      ? bodyVariantsAt(operation, keys, strings)
      : variantsOrItemsOf(parameters.find(({ name }) => name === keys.at(-1))?.schema);
  const values = variants.flatMap((variant) => valuesOf(variant) ?? []);
  return quote
    ? values.flatMap((value) => (typeof value === 'string' && isQuotable(value) ? value : []))
    : values.map(valueText);
}

function operationOf(position: Described, member: string): Operation | undefined {
  return isVerb(member) ? operationAt(position, member.toUpperCase(), () => undefined) : undefined;
}

/**
 * The shapes of the value that some keys lead to, of which the first is the option `json` or `form`.
 * A list stands for its items.
 */
function bodyVariantsAt(
  operation: Operation | undefined,
  [option, ...keys]: string[],
  [, ...strings]: Map<string, string>[] = [],
): Schema[] {
  if (option !== 'json' && option !== 'form') return [];
  const content = operation?.documentation?.().body?.content;
  const body = option === 'json' ? jsonContentOf(content) : formContentOf(content);
  let variants = fitting(variantsOrItemsOf(body?.schema), strings[0]);
  for (const [index, key] of keys.entries()) {
    const fields = variants.map(
      (own) => fieldsOfVariant(own).get(key) ?? innerSchemaOf(own, 'additionalProperties'),
    );
    // Variants often share a field, which would otherwise be multiplied at each level.
    const distinct = new Map(fields.map((field) => [field?.value, field]));
    const inner = [...distinct.values()].flatMap((field) => variantsOrItemsOf(field));
    variants = fitting(inner, strings[index + 1]);
  }
  return variants;
}

/** After `{ type: 'bank', `, the variants that allow that type. If none does, all of them. */
function fitting(variants: Schema[], typed = new Map<string, string>()): Schema[] {
  const allowing = variants.filter((variant) => {
    const fields = fieldsOfVariant(variant);
    return [...typed].every(([name, text]) => valuesOf(fields.get(name))?.includes(text) ?? true);
  });
  return allowing.length > 0 ? allowing : variants;
}
