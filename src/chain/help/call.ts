import { isSecretName } from '../../http/urls.js';
import { type Operation, requiredParameters } from '../../model/operation.js';
import type { ResourceTemplate } from '../../model/resource-template.js';
import { type Schema, typesOf } from '../../model/schema.js';
import { isIdentifier, isKeyword, literalOf } from '../../util/identifiers.js';
import { ownValue } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import type { Described } from '../position.js';
import type { Step } from '../steps/resource.js';
import {
  childNamed,
  detailsOf,
  type Resource,
  resourceOf,
  rootResource,
} from '../steps/resource.js';
import { accessorOf } from './notation.js';
import { fieldsToSend } from './outline.js';
import { variantsOf } from './variants.js';

/**
 * The call of an operation as one would type it, such as `app.repos(owner, repo).issues.post()`.
 */
export function callOf(position: Described, operation: Operation, body?: BodyOption): string {
  const { scope, params } = position;
  const { template } = position.resource;

  function written(name: string): string {
    const value = isSecretName(name) ? undefined : ownValue(params, name);
    if (typeof value === 'string') return literalOf(value);
    return typeof value === 'number' ? String(value) : variableFor(name);
  }

  const root = rootResource(scope.client.description.templates);
  const named = requiredParameters(operation).flatMap(({ name, constant }) =>
    constant === undefined && !template.params.includes(name) ? name : [],
  );
  const isOnlyAnAddress = position.latest.given && !template.name;
  const chain = isOnlyAnAddress ? 'node' : chainTo(root, template, operation, written, named);
  return printable(`${chain}.${operation.method.toLowerCase()}(${body ? optionsFor(body) : ''})`);
}

/** The option that takes an operation's body, such as `json`, and the body's schema. */
interface BodyOption {
  option: string;
  schema: Schema | undefined;
}

const maxFields = 8;

/** `{ json: { title } }` with the required fields, or `{ json }` for a body that has no fields. */
function optionsFor({ option, schema }: BodyOption): string {
  if (option === 'body' || typesOf(schema).includes('array')) return `{ ${option} }`;
  // Of several alternatives, the call shows the first.
  const fields = variantsOf(schema).slice(0, 1).flatMap(fieldsToSend);
  const required = fields.filter(({ isRequired }) => isRequired);
  const names = required.slice(0, maxFields).map(({ name }) => name);
  return `{ ${option}: ${objectOf(names, variableFor)} }`;
}

/** The way from the root: by its path if that is unambiguous, and else by a name. */
export function chainTo(
  root: Resource,
  template: ResourceTemplate,
  operation: Operation | undefined,
  written: (name: string) => string,
  named: string[] = [],
): string {
  const rivals = template.operations.filter(({ method }) => method === operation?.method);
  const id =
    operation?.id && childNamed(root, operation.id)?.operation === operation
      ? operation.id
      : undefined;
  const takesMember = named.some((name) =>
    resourceOf(template).members.some((step) => detailsOf(step).added.includes(name)),
  );
  const byPath = id && (rivals.length > 1 || takesMember) ? undefined : pathSteps(root, template);
  const steps = byPath ?? [
    {
      accessor: accessorOf(id ?? template.name ?? template.rel ?? ''),
      count: template.params.length,
    },
  ];

  const { requiredInQuery, suffix } = template.address;
  const unpositioned = suffix ? [...requiredInQuery, suffix] : requiredInQuery;
  const byName = [...unpositioned, ...named];
  const names = [...template.params];
  const calls = steps.map(({ accessor, count }, index) => {
    const values = names
      .splice(0, count)
      .filter((name) => !unpositioned.includes(name))
      .map(written);
    if (index === steps.length - 1 && byName.length > 0) values.push(objectOf(byName, written));
    return accessor + (values.length > 0 ? `(${values.join(', ')})` : '');
  });
  return `app${calls.join('')}`;
}

/** A property of the chain, and how many of the template's params are passed to it. */
interface WrittenStep {
  accessor: string;
  count: number;
}

/** Undefined if the plain steps along its path lead to another template. */
function pathSteps(root: Resource, template: ResourceTemplate): WrittenStep[] | undefined {
  const { parent, params } = template;
  const above = parent ? pathSteps(root, parent) : [{ accessor: '', count: 0 }];
  if (template === root.template || !above) return above;
  if (parent?.address.requiredInQuery.length) return undefined;

  const from = parent && parent !== root.template ? resourceOf(parent) : root;
  const count = params.length - (parent?.params.length ?? 0);
  const leadsThere = (step: Step | undefined) =>
    step?.template === template || step?.suffixed?.gap === template;
  const keys = [...from.children].flatMap(([name, step]) => (leadsThere(step) ? name : []));
  const isMember = leadsThere(from.members[0]);
  // `issues(id)` reads better than `issues.$child('{id}.{format}')(id)`.
  const key =
    keys.find((name) => !name.includes('{')) ??
    (isMember && from.members[0]?.suffixed ? undefined : keys[0]);
  if (key !== undefined)
    return [
      ...above,
      { accessor: key.includes('{') ? `.$child(${literalOf(key)})` : accessorOf(key), count },
    ];
  // A member's value joins the call before it, as in `repos(owner, repo)`.
  const last = above.at(-1) as WrittenStep;
  return isMember ? above.with(-1, { ...last, count: last.count + count }) : undefined;
}

function objectOf(names: string[], written: (name: string) => string): string {
  const fields = names.map((name) =>
    written(name) === name
      ? name
      : `${isIdentifier(name) ? name : literalOf(name)}: ${written(name)}`,
  );
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

/** A variable that is named like a param. */
export function variableFor(name: string): string {
  const word = name.replace(/[^\w$]+/g, '_');
  return isIdentifier(word) && !isKeyword(word) && word !== 'app' ? word : `_${word}`;
}
