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
import { docComment, propertyName, type Type, union, unknown } from './syntax.js';

/** The signature of a verb, with what its operation says of the options and the result. */
export function verbSignature(
  verb: string,
  operation: Operation | undefined,
  schemas: SchemaTypes,
): string {
  const { summary, description, deprecated, body, responses } = operation?.documentation?.() ?? {};
  const query = searchParamsType(operation, schemas);
  const bodies = bodyTypes(operation, body?.content, schemas);
  const isTyped = body?.required && bodies.some((type) => type !== 'never');
  const options =
    verb === 'get' || verb === 'head'
      ? `options?: Reading<${query}, Status>`
      : `options${isTyped ? '' : '?'}: Writing<${query}, Status, ${bodies.join(', ')}>${isTyped ? ' & WithBody' : ''}`;

  const failures = (responses ?? []).flatMap(({ status, content }) => {
    const schema = /^[3-5]\d\d$/.test(status) && jsonContentOf(content)?.schema;
    return schema ? `${status}: ${schemas.typeOf(schema, 'response').text}` : [];
  });
  const outcomes = [
    successType(responses, schemas).text,
    ...(failures.length > 0 ? [`{ ${failures.join('; ')} }`] : []),
  ];
  const comment = docComment([summary, description], deprecated);
  return `${comment}${verb}<Status extends number = never>(${options}): Outcome<Status, ${outcomes.join(', ')}>;`;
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

function successType(responses: DescribedResponse[] | undefined, schemas: SchemaTypes): Type {
  const types = successesOf(responses).flatMap(({ status, content }) => {
    const schema = jsonContentOf(content)?.schema;
    if (schema) return schemas.typeOf(schema, 'response');
    return status === '204' || status === '205' ? { text: 'undefined' } : [];
  });
  return types.length > 0 ? union(types) : unknown;
}

/**
 * `searchParams` repeats a list's key and takes no maps, so it is typed for the params that are
 * written so.
 */
function searchParamsType(operation: Operation | undefined, schemas: SchemaTypes): string {
  const members = parametersIn(operation, 'query').flatMap((parameter) => {
    const types = typesOf(parameter.schema);
    const fits =
      parameter.style !== 'json' &&
      !types.includes('object') &&
      (!types.includes('array') || (parameter.explode && !parameter.style));
    // It would write a Date with its time.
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
