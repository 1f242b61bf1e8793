import {
  type Content,
  type DescribedResponse,
  formContentOf,
  jsonContentOf,
  type Operation,
  type Parameter,
  parametersIn,
  successesOf,
} from '../model/operation.js';
import { typesOf } from '../model/schema.js';
import { commentOn, type SchemaTypes } from './schemas.js';
import { block, docComment, literal, literalUnion, propertyName, union } from './syntax.js';

/**
 * The signature of a verb, and the types that it names. They are named so that a hover shows one
 * line, and with a `_` so that no schema has the same name.
 */
export function declareVerb(
  node: string,
  verb: string,
  operation: Operation | undefined,
  schemas: SchemaTypes,
): { signature: string; declarations: string[] } {
  const { summary, description, deprecated, body, responses } = operation?.documentation?.() ?? {};
  const options = optionsType(verb, operation, body, schemas);
  const members = responseMembers(responses, schemas);
  const name = `${node}_${verb}`;
  const outcome = members.length > 0 ? `Outcome<Status, ${name}Responses>` : 'Outcome<Status>';
  const parameter = `options${options.isRequired ? '' : '?'}: ${name}Options<Status>`;
  const comment = docComment([summary, description], deprecated);
  const declarations = [`type ${name}Options<Status> = ${options.text};`];
  if (members.length > 0) declarations.push(`interface ${name}Responses ${block(members)}`);
  return {
    signature: `${comment}${verb}<Status extends number = $2XX>(${parameter}): ${outcome};`,
    declarations,
  };
}

/** The type of a verb's options. They are required if they must hold a body. */
function optionsType(
  verb: string,
  operation: Operation | undefined,
  body: { content?: Content[]; required?: boolean | undefined } | undefined,
  schemas: SchemaTypes,
): { text: string; isRequired: boolean } {
  const query = searchParamsType(operation, schemas);
  const bodies = bodyTypes(operation, body?.content, schemas);
  if (verb === 'get' || verb === 'head')
    return { text: `Reading<${query}, Status>`, isRequired: false };

  const writing = `Writing<${query}, Status, ${bodies.json}, ${bodies.form}>`;
  const accepted = (['json', 'form'] as const).filter((option) => bodies[option] !== 'never');
  if (!body?.required || accepted.length === 0) return { text: writing, isRequired: false };
  return { text: `${writing} & WithBody<${literalUnion(accepted)}>`, isRequired: true };
}

/** The types of the options `json` and `form`. One that the operation does not take is `never`. */
export function bodyTypes(
  operation: Operation | undefined,
  content: Content[] | undefined,
  schemas: SchemaTypes,
): { json: string; form: string } {
  const declared = content ?? operation?.requestTypes?.map((type) => ({ type, schema: undefined }));
  if (!declared) return { json: 'unknown', form: 'object' };
  // Schemas are named and declared in the order of their first use, so this order shows in the file.
  const form = formType(formContentOf(declared), schemas);
  const json = jsonType(jsonContentOf(declared), schemas);
  return { json, form };
}

function jsonType(content: Pick<Content, 'schema'> | undefined, schemas: SchemaTypes): string {
  if (!content) return 'never';
  return content.schema ? schemas.typeOf(content.schema, 'request').text : 'unknown';
}

function formType(content: Pick<Content, 'schema'> | undefined, schemas: SchemaTypes): string {
  if (!content) return 'never';
  const fields = content.schema ? schemas.typeOf(content.schema, 'form').text : 'unknown';
  return fields === 'unknown' ? 'object' : `${fields} | FormData | URLSearchParams`;
}

const statusKey = /^([2-5](\d\d|XX)|default)$/;

/** The type of the body for each status, each range such as `4XX`, and `default`. */
function responseMembers(responses: DescribedResponse[] = [], schemas: SchemaTypes): string[] {
  const types = new Map<string, string>();
  for (const { status, content } of responses) {
    const key = status.toUpperCase().replace('DEFAULT', 'default');
    if (!statusKey.test(key)) continue;
    const schema = jsonContentOf(content)?.schema;
    if (schema) types.set(key, schemas.typeOf(schema, 'response').text);
    else if (key === '204' || key === '205') types.set(key, 'undefined');
    // An `unknown` for a 202 without a schema would swallow the type of the 200 beside it.
    else if (!key.startsWith('2')) types.set(key, 'unknown');
  }
  // Where no success is described, `default` stands for it.
  const fallback = successesOf(responses)[0]?.status === 'default' && types.get('default');
  if (fallback) types.set('2XX', fallback);
  return Array.from(types, ([key, type]) => `${/X/.test(key) ? literal(key) : key}: ${type};`);
}

/**
 * `searchParams` writes a list as `ids=1&ids=2` and takes no objects. A param that is described
 * otherwise, such as `ids=1,2`, would be sent wrongly.
 */
function fitsSearchParams({ schema, style, explode }: Parameter): boolean {
  const types = typesOf(schema);
  if (style === 'json' || types.includes('object')) return false;
  const repeatsItsName = Boolean(explode) && !style;
  return !types.includes('array') || repeatsItsName;
}

function searchParamsType(operation: Operation | undefined, schemas: SchemaTypes): string {
  const members = parametersIn(operation, 'query').flatMap((parameter) => {
    // `searchParams` writes a Date with its time, so a param such as `format: date` takes only text.
    const direction = parameter.format ? 'request' : 'form';
    const type = parameter.schema ? schemas.typeOf(parameter.schema, direction).text : 'ParamValue';
    return fitsSearchParams(parameter)
      ? `${propertyName(parameter.name)}?: ${type} | undefined`
      : [];
  });
  return members.length > 0 ? `{ ${[...new Set(members)].join('; ')} }` : 'AnyQuery';
}

/** A member of a node's params. Several operations may declare the name, each with its own type. */
export function paramMember(
  name: string,
  declared: readonly Parameter[],
  schemas: SchemaTypes,
): string {
  const types = declared.map(({ schema }) =>
    schema ? schemas.typeOf(schema, 'form') : { text: 'ParamValue' },
  );
  const type = types.length > 0 ? union(types).text : 'ParamValue';
  return `${commentOn(declared[0])}${propertyName(name)}?: ${type} | undefined;`;
}
