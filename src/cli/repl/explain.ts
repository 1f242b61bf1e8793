import { inspect } from 'node:util';
import { nodeHelp } from '../../chain/help/node.js';
import { type Usage, usageOf } from '../../chain/help/usage.js';
import { verbHelp } from '../../chain/help/verb.js';
import { positionOfNode } from '../../chain/node.js';
import type { Described, Position } from '../../chain/position.js';
import { allows } from '../../chain/request/allowed-methods.js';
import { operationAt, positionFor } from '../../chain/request/choose-operation.js';
import { PathToError } from '../../errors.js';
import { type SecurityScheme, successesOf } from '../../model/operation.js';
import { ownValue } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import { answerEntries, answerFields } from './answers.js';
import { type Field, fieldsAt, fieldsIn } from './field-path.js';
import { subjectOf, withoutPlaceholders } from './help-subject.js';
import { layOut, type OutlineItem, proseOf } from './outline.js';
import { createSchemaLister } from './schema-listing.js';

/** `.help EXPRESSION`: what the description says of a node, a verb or a field. Nothing is sent. */
export function explain(line: string): string {
  const { value, verb, path } = subjectOf(line);
  const position = positionOfNode(value);
  if (position && verb) return explainVerb(position, verb.toUpperCase(), path);
  if (position) {
    const methods = position.kind === 'open' ? [] : position.resource.template.methods;
    const own = position.kind === 'described' && position.arrival.operation?.method;
    const parts = (own ? [own] : methods).map((method) => explainVerb(position, method));
    return [nodeHelp(withoutPlaceholders(position), true), ...parts].join('\n\n');
  }
  if (value instanceof Promise) value.catch(() => {});
  if (typeof value === 'function') return inspect(value);
  throw new PathToError('.help takes a node or a verb, as in: .help app.users.post');
}

function explainVerb(node: Position, method: string, path = ''): string {
  const position = node.kind === 'open' ? undefined : positionFor(node, method);
  if (!position || !allows(position.resource.template, method))
    return verbHelp(withoutPlaceholders(node), method);
  const usage = usageOf(asShown(position, method), method);
  if (path) return explainField(usage, path);
  const { operation, title, auth, call } = usage;
  const { summary, description, deprecated } = operation.documentation?.() ?? {};
  const prose = [...new Set([deprecated ? 'Deprecated.' : '', summary, description])];
  const schemes = [...new Set(operation.security?.flat().map(placeOf))].map((text) => ({ text }));
  const section = (text: string, children: OutlineItem[]) =>
    children.length > 0 ? [{ text, children }] : [];
  const entries = [
    { text: title },
    ...prose.flatMap(proseOf),
    ...requestEntries(usage).flatMap(([label, children]) => section(label, children)),
    ...section('auth:', [{ text: auth }, ...schemes]),
    ...section('answers:', answerEntries(operation)),
  ];
  return [...layOut(entries), 'call:', `  ${call}`].join('\n');
}

/** A placeholder helps to choose among the operations of a path, but is no value to show. */
function asShown(position: Described, method: string): Described {
  const operation = operationAt(position, method, ({ name }) => ownValue(position.params, name));
  return { ...withoutPlaceholders(position), arrival: { operation } };
}

function explainField(usage: Usage, path: string): string {
  const fields = fieldsAt(path, startsOf(usage));
  const side = fields[0]?.side ?? 'request';
  const lister = createSchemaLister(side);
  const entries = fields.map(({ name, schema, notes }) => lister.entryOf(name, schema, notes));
  const types = lister.namedTypes();
  return layOut([
    { text: usage.title },
    { text: side === 'request' ? 'in the request:' : 'in the answer:', children: entries },
    ...(types.length > 0 ? [{ text: 'their types:', children: types }] : []),
  ]).join('\n');
}

/** Where a field's path may begin, in the order in which that is tried. */
function startsOf({ operation, params, body }: Usage): Field[][] {
  const { responses = [] } = operation.documentation?.() ?? {};
  const ofParams = params.map(
    ({ name, schema, ...notes }): Field => ({ name, schema, side: 'request', notes }),
  );
  const bodies: Field[] = body ? [{ name: body.option, schema: body.schema, side: 'request' }] : [];
  const answers = responses.flatMap(answerFields);
  const successes = successesOf(responses).flatMap(answerFields);
  const named = (name: string, fields: Field[]) => fields.map((field) => ({ ...field, name }));
  return [
    [...ofParams, ...bodies.flatMap(fieldsIn)],
    [...bodies, ...answers],
    successes.flatMap(fieldsIn),
    [...named('body', bodies), ...named('response', successes)],
  ];
}

function requestEntries({
  operation,
  params,
  body,
}: Usage): [label: string, entries: OutlineItem[]][] {
  const lister = createSchemaLister('request');
  const others = operation
    .documentation?.()
    .body?.content.filter(({ type }) => type !== body?.type);
  const ofParams = params.map(({ name, schema, facts, description, examples }) =>
    lister.entryOf(name, schema, { facts, description, examples }),
  );
  const ofBody = body
    ? [
        lister.entryOf(body.heading, body.schema, {
          description: operation.documentation?.().body?.description,
          examples: body.examples,
        }),
        ...(others ?? []).map(({ type, schema }) => lister.entryOf(`or as ${type}`, schema)),
      ]
    : [];
  return [
    ['params:', ofParams],
    ['body:', ofBody],
    ['their types:', lister.namedTypes()],
  ];
}

/** Where a scheme's secret goes. */
function placeOf(scheme: SecurityScheme): string {
  const { name, type, key, prefix = 'Bearer', problem, scopes = [] } = scheme;
  const endpoint = scheme.passwordUrl ?? scheme.clientCredentialsUrl ?? scheme.metadataUrl;
  const place = {
    apiKey: `goes in the ${scheme.in === 'query' ? 'query param' : scheme.in} ${key}`,
    basic: 'goes in the header Authorization: Basic …',
    bearer: `goes in the header Authorization: ${prefix} …`,
    unusable: problem,
  }[type];
  const facts = [
    place,
    endpoint && `comes from ${endpoint}`,
    scopes.length > 0 && `needs the scopes ${scopes.join(', ')}`,
  ];
  return printable(`${name} ${facts.filter(Boolean).join(', and ')}`);
}
