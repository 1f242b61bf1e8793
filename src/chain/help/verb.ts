import { essentialPathOf } from '../../model/address/compile.js';
import {
  authExamples,
  formContentOf,
  jsonContentOf,
  type Operation,
  type Parameter,
  successesOf,
} from '../../model/operation.js';
import type { ResourceTemplate } from '../../model/resource-template.js';
import { clip, plainText, screenWidth, wrap } from '../../util/layout.js';
import { isFormType } from '../../util/media-types.js';
import { ownValue } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { printable } from '../../util/text.js';
import { publicTextAt } from '../addresses.js';
import { allows, notAllowed } from '../allowed-methods.js';
import { operationAt, positionFor } from '../operations.js';
import type { Position } from '../position.js';
import { callOf } from './call.js';
import { outlineOf, typeText } from './outline.js';
import { row, summaryOf } from './rows.js';

/** So that the whole fits a terminal of 24 lines. */
const maxLines = 23;

/** What `console.log(node.post)` shows: the operation, and a call to paste. */
export function verbHelp(node: Position, method: string): string {
  if (node.kind === 'open')
    return `${method} ${publicTextAt(node)}\nNothing is described about it.`;
  const position = positionFor(node, method);
  const { template } = position.resource;
  if (!allows(template, method)) return notAllowed(position, method).message;
  const operation = operationAt(position, method, ({ name }) =>
    ownValue(position.params, name),
  ) ?? { method };
  const {
    summary,
    description,
    body: described,
    responses = [],
  } = operation.documentation?.() ?? {};
  // Stripe describes an empty body for each GET, which cannot have one.
  const body = method === 'GET' || method === 'HEAD' ? undefined : described;
  const content = jsonContentOf(body?.content) ?? formContentOf(body?.content) ?? body?.content[0];
  const option =
    content && (jsonContentOf([content]) ? 'json' : isFormType(content.type) ? 'form' : 'body');
  const width = screenWidth();

  const head = [
    ...wrap(
      printable(
        `${method} ${essentialPathOf(template.address.path)}${operation.id ? `  (${operation.id})` : ''}`,
      ),
      width,
      2,
    ),
    ...wrap(summaryOf(operation), width, summary ? 1 : 3),
    ...(summary && description !== summary ? wrap(plainText(description), width, 2) : []),
  ];
  const successes = successesOf(responses);
  const answers = [
    ...successes.slice(0, 2).map(({ status, description: text, content: types }) => {
      const schema = jsonContentOf(types)?.schema;
      return `${printable(status)} ${schema ? typeText(schema) : plainText(text)}`;
    }),
    ...wrap(
      listOf(
        responses
          .filter((response) => !successes.slice(0, 2).includes(response))
          .map(({ status }) => status),
      ),
      width,
      1,
    ),
  ];
  const foot = [
    ...row('answers:', answers),
    ...row('auth:', authHelp(operation), 2),
    // Not wrapped, so that it can be pasted.
    `  call:     await ${callOf(position, operation, option && { option, schema: content.schema })}`,
  ];

  const params = parameterLines(template, operation);
  const fields = content ? outlineOf(content.schema) : [];
  const heading = content
    ? [`{ ${option} }, ${body?.required ? 'required' : 'optional'}, as ${printable(content.type)}`]
    : [];
  const room = maxLines - head.length - foot.length - heading.length - 1;
  const forParams = Math.max(Math.ceil(room / 3), room - fields.length);
  const shownParams = cutTo(params, forParams);
  return [
    ...head,
    ...row('params:', shownParams),
    ...row('body:', [...heading, ...cutTo(fields, room - shownParams.length)]),
    ...foot,
  ].join('\n');
}

/** The lines that fit, and then the names of the rest, which begin their lines. */
function cutTo(lines: string[], count: number): string[] {
  if (lines.length <= count) return lines;
  const rest = lines.slice(count - 1).map((line) => /[^\s?:]+/.exec(line)?.[0]);
  return [...lines.slice(0, count - 1), `and ${rest.length} more: ${rest.slice(0, 30).join(', ')}`];
}

function parameterLines(template: ResourceTemplate, { parameters }: Operation): string[] {
  const plain = (names: readonly string[], place: string, required: boolean) =>
    names.map((name) => ({ name, in: place, required }));
  const isInPath = (name: string) => template.address.pathVariables.some(({ key }) => key === name);
  const declared: (Omit<Parameter, 'in'> & { in: string })[] =
    parameters ??
    template.optionalParams.flatMap((name) =>
      plain([name], isInPath(name) ? 'path' : 'query', false),
    );
  const undeclared = template.params.filter(
    (name) => !declared.some((parameter) => parameter.name === name),
  );
  const all: typeof declared = [...plain(undeclared, 'path', true), ...declared];
  // What every operation of a path has, such as Google's `prettyPrint`, says least about this one.
  const rank = ({ in: place, required, isShared }: (typeof all)[number]) =>
    place === 'path' ? 0 : required ? 1 : isShared ? 3 : 2;
  const nameWidth = Math.min(20, Math.max(...all.slice(0, 100).map(({ name }) => name.length)));

  return all
    .toSorted((a, b) => rank(a) - rank(b))
    .map((parameter) => {
      const { name, in: place, required, constant, deprecated, schema, description } = parameter;
      const need =
        constant !== undefined
          ? 'sent for you'
          : (required || (template.params.includes(name) && place === 'path')) && 'required';
      const facts = [place, need, deprecated && 'deprecated', schema && clip(typeText(schema), 34)]
        .filter(Boolean)
        .join(', ');
      return `${printable(name).padEnd(nameWidth)}  ${facts}  ${plainText(description)}`.trimEnd();
    });
}

function authHelp({ security, credentials }: Operation): string {
  if (credentials === 'none') return 'none';
  if (!security) return 'not described. A Bearer token goes in app.$with({ auth: token })';
  const calls = authExamples(security).map((example) => `app.$with(${example})`);
  return `${credentials ? 'not described here. If need be, ' : ''}${calls.join(' or ')}`;
}
