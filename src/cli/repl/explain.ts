import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { nodeHelp } from '../../chain/help/node.js';
import { type Usage, usageOf } from '../../chain/help/usage.js';
import { verbHelp } from '../../chain/help/verb.js';
import { positionOfNode } from '../../chain/node.js';
import type { Position } from '../../chain/position.js';
import { allows } from '../../chain/request/allowed-methods.js';
import { positionFor } from '../../chain/request/choose-operation.js';
import { verbs } from '../../chain/reserved.js';
import { PathToError } from '../../errors.js';
import type { Operation, SecurityScheme } from '../../model/operation.js';
import { printable } from '../../util/text.js';
import { runAs } from '../wire/interrupt.js';
import { layOut, type OutlineItem, proseOf } from './outline.js';
import { createSchemaLister } from './schema-listing.js';

/** `app.users.post` or `app.users.post(…)`, with the chain and the verb as its groups. */
const verbCall = new RegExp(`^(.*?)\\.(${verbs.join('|')})\\s*(?:\\(.*)?$`, 's');

/** `.help EXPRESSION`: all that the description says of a node or a verb. Nothing is sent. */
export function explain(given: string): string {
  const expression = given.trim().replace(/^await\s+|;$/g, '');
  const [, chain = expression, verb] = verbCall.exec(expression) ?? [];
  const evaluation = new AbortController();
  evaluation.abort(new PathToError('.help sends no request'));
  const value = runAs(evaluation, () => runInThisContext(chain));
  const position = positionOfNode(value);
  if (position && verb) return explainVerb(position, verb.toUpperCase());
  if (position) {
    const methods = position.kind === 'open' ? [] : position.resource.template.methods;
    const own = position.kind === 'described' && position.arrival.operation?.method;
    const parts = (own ? [own] : methods).map((method) => explainVerb(position, method));
    return [nodeHelp(position, true), ...parts].join('\n\n');
  }
  if (value instanceof Promise) value.catch(() => {});
  if (typeof value === 'function') return inspect(value);
  throw new PathToError('.help takes a node or a verb, as in: .help app.users.post');
}

function explainVerb(node: Position, method: string): string {
  const position = node.kind === 'open' ? undefined : positionFor(node, method);
  if (!position || !allows(position.resource.template, method)) return verbHelp(node, method);
  const usage = usageOf(position, method);
  const { operation, title, auth, call } = usage;
  const { summary, description, deprecated } = operation.documentation?.() ?? {};
  const prose = [...new Set([deprecated ? 'Deprecated.' : '', summary, description])];
  const schemes = [...new Set(operation.security?.flat().map(placeOf))].map((text) => ({ text }));
  const section = (text: string, children: OutlineItem[]) =>
    children.length > 0 ? [{ text, children }] : [];
  // The answers of a large API can run to thousands of lines, so what a call needs comes after them.
  const entries = [
    { text: title },
    ...prose.flatMap(proseOf),
    ...section('answers:', answerEntries(operation)),
    ...requestEntries(usage).flatMap(([label, children]) => section(label, children)),
    ...section('auth:', [{ text: auth }, ...schemes]),
  ];
  return [...layOut(entries), 'call:', `  ${call}`].join('\n');
}

function answerEntries(operation: Operation): OutlineItem[] {
  const lister = createSchemaLister('response');
  const answers = (operation.documentation?.().responses ?? []).map(
    ({ status, description, content, headers }) => ({
      text: printable(status),
      children: [
        ...proseOf(description),
        ...headers.map(({ name, schema }) => lister.entryOf(`the header ${name}`, schema)),
        ...content.map(({ type, schema, itemSchema }) =>
          lister.entryOf(type, schema ?? itemSchema),
        ),
      ],
    }),
  );
  return [...answers, ...lister.namedTypes()];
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
