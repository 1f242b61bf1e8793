import { jsonTypeFor } from '../../http/body/write.js';
import { essentialPathOf } from '../../model/address/compile.js';
import {
  authExamples,
  type Content,
  formContentOf,
  jsonContentOf,
  type Operation,
  type Parameter,
} from '../../model/operation.js';
import type { ResourceTemplate } from '../../model/resource-template.js';
import { typesOf } from '../../model/schema.js';
import { essenceOf, urlEncodedType } from '../../util/media-types.js';
import { ownValue } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import type { Described } from '../position.js';
import { operationAt } from '../request/choose-operation.js';
import { callOf } from './call.js';

/** How an operation is used. The short help and the full one lay this out. */
export interface Usage {
  operation: Operation;
  title: string;
  /** With those that matter most first. `facts` are such as `query` and `required`. */
  params: (Omit<Parameter, 'in'> & { facts: string[] })[];
  /** The option that takes the body, with the media type that it is sent as. */
  body: (Content & { option: string; heading: string }) | undefined;
  auth: string;
  call: string;
}

export function usageOf(position: Described, method: string): Usage {
  const { template } = position.resource;
  const operation = operationAt(position, method, ({ name }) =>
    ownValue(position.params, name),
  ) ?? { method };
  const id = operation.id ? `  (${operation.id})` : '';
  const body = bodyOf(operation);
  return {
    operation,
    title: printable(`${method} ${essentialPathOf(template.address.path)}${id}`),
    params: paramsOf(template, operation),
    body,
    auth: authOf(operation),
    call: `await ${callOf(position, operation, body)}`,
  };
}

function bodyOf(operation: Operation): Usage['body'] {
  const described = operation.documentation?.().body;
  // Stripe describes an empty body for each GET, which cannot have one.
  if (!described?.content[0] || operation.method === 'GET' || operation.method === 'HEAD')
    return undefined;
  const { content, required } = described;
  const using = (option: string, own: Content, type: string) => ({
    ...own,
    option,
    type,
    heading: `{ ${option} }, ${required ? 'required' : 'optional'}, as ${printable(type)}`,
  });

  const json = jsonContentOf(content);
  if (json) {
    const sent = jsonTypeFor(typesOf(json.schema).includes('array') ? [] : {}, operation);
    return using('json', content.find(({ type }) => type === sent) ?? json, sent);
  }
  const form =
    content.find(({ type }) => essenceOf(type) === urlEncodedType) ?? formContentOf(content);
  const first = form ?? described.content[0];
  return using(form ? 'form' : 'body', first, first.type);
}

function paramsOf(template: ResourceTemplate, { parameters }: Operation): Usage['params'] {
  const isInPath = (name: string) => template.address.pathVariables.some(({ key }) => key === name);
  const declared =
    parameters ??
    template.optionalParams.map(
      (name): Parameter => ({ name, in: isInPath(name) ? 'path' : 'query' }),
    );
  const undeclared = template.params
    .filter((name) => !declared.some((parameter) => parameter.name === name))
    .map((name): Parameter => ({ name, in: 'path' }));
  return [...undeclared, ...declared]
    .sort((a, b) => rank(a) - rank(b))
    .map((parameter) => {
      const { name, in: place, required, constant, deprecated } = parameter;
      const isNeeded = required || (place === 'path' && template.params.includes(name));
      const need = constant !== undefined ? 'sent for you' : isNeeded && 'required';
      return {
        ...parameter,
        facts: [place, need, deprecated && 'deprecated'].flatMap((fact) => fact || []),
      };
    });
}

/** What every operation of a path has, such as Google's `prettyPrint`, says least about this one. */
function rank({ in: place, required, isShared }: Parameter): number {
  if (place === 'path') return 0;
  if (required) return 1;
  return isShared ? 3 : 2;
}

function authOf({ security, credentials }: Operation): string {
  if (credentials === 'none') return 'none';
  if (!security) return 'not described. A Bearer token goes in app.$with({ auth: token })';
  const calls = authExamples(security).map((example) => `app.$with(${example})`);
  return `${credentials ? 'not described here. If need be, ' : ''}${calls.join(' or ')}`;
}
