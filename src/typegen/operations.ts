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
import { block, docComment, literal, propertyName, union } from './syntax.js';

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
  const query = searchParamsType(operation, schemas);
  const bodies = bodyTypes(operation, body?.content, schemas);
  const keys = ['json', 'form'].filter((_, index) => bodies[index] !== 'never').map(literal);
  const isReading = verb === 'get' || verb === 'head';
  const isRequired = body?.required && keys.length > 0 && !isReading;
  const options = isReading
    ? `Reading<${query}, Status>`
    : `Writing<${query}, Status, ${bodies.join(', ')}>${isRequired ? ` & WithBody<${keys.join(' | ')}>` : ''}`;
  const members = responseMembers(responses, schemas);
  const name = `${node}_${verb}`;
  const outcome = members.length > 0 ? `Outcome<Status, ${name}Responses>` : 'Outcome<Status>';
  return {
    signature: `${docComment([summary, description], deprecated)}${verb}<Status extends number = $2XX>(options${isRequired ? '' : '?'}: ${name}Options<Status>): ${outcome};`,
    declarations: [
      `type ${name}Options<Status> = ${options};`,
      ...(members.length > 0 ? [`interface ${name}Responses ${block(members)}`] : []),
    ],
  };
}

/**
 * The types of `json` and of `form`. Each is refused where the operation says that it takes none.
 */
export function bodyTypes(
  operation: Operation | undefined,
  content: Content[] | undefined,
  schemas: SchemaTypes,
): string[] {
  const declared = content ?? operation?.requestTypes?.map((type) => ({ type, schema: undefined }));
  if (!declared) return ['unknown', 'object'];
  const [json, form] = [jsonContentOf(declared), formContentOf(declared)];
  const fields = form?.schema && schemas.typeOf(form.schema, 'form').text;
  return [
    json ? (json.schema ? schemas.typeOf(json.schema, 'request').text : 'unknown') : 'never',
    form
      ? fields && fields !== 'unknown'
        ? `${fields} | FormData | URLSearchParams`
        : 'object'
      : 'never',
  ];
}

/** The type of the body for each status, each range such as `4XX`, and `default`. */
function responseMembers(responses: DescribedResponse[] = [], schemas: SchemaTypes): string[] {
  const types = new Map<string, string>();
  for (const { status, content } of responses) {
    const key = status.toUpperCase().replace('DEFAULT', 'default');
    if (!/^([2-5](\d\d|XX)|default)$/.test(key)) continue;
    const schema = jsonContentOf(content)?.schema;
    if (schema) types.set(key, schemas.typeOf(schema, 'response').text);
    else if (key === '204' || key === '205') types.set(key, 'undefined');
    // An `unknown` for a 202 without a schema would swallow the type of the 200 beside it.
    else if (!key.startsWith('2')) types.set(key, 'unknown');
  }
  const fallback = successesOf(responses)[0]?.status === 'default' && types.get('default');
  if (fallback) types.set('2XX', fallback);
  return Array.from(types, ([key, type]) => `${/X/.test(key) ? literal(key) : key}: ${type};`);
}

/**
 * `searchParams` writes a list as `ids=1&ids=2` and takes no objects. A param that is described
 * otherwise, such as `ids=1,2`, is left out, since it would be sent wrongly.
 */
function searchParamsType(operation: Operation | undefined, schemas: SchemaTypes): string {
  const members = parametersIn(operation, 'query').flatMap((parameter) => {
    const types = typesOf(parameter.schema);
    const fits =
      parameter.style !== 'json' &&
      !types.includes('object') &&
      (!types.includes('array') || (parameter.explode && !parameter.style));
    // `searchParams` writes a Date with its time, so a param such as `format: date` takes only text.
    const direction = parameter.format ? 'request' : 'form';
    const type = parameter.schema ? schemas.typeOf(parameter.schema, direction).text : 'ParamValue';
    return fits ? `${propertyName(parameter.name)}?: ${type} | undefined` : [];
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
