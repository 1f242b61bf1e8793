import type { Style } from '../../model/address/styles.js';
import {
  type Content,
  type DescribedResponse,
  formContentOf,
  type Operation,
  successesOf,
} from '../../model/operation.js';
import { essenceOf, isFormType, multipartType, urlEncodedType } from '../../util/media-types.js';
import { type Fields, fieldsOf, itemsOf, scalarOf } from '../../util/objects.js';
import { contentOf, encodingsOf, fieldStylesOf, readParameters, styleOf } from './parameters.js';
import { type PathOperation, parametersOf } from './paths.js';
import type { DocumentContext, Located } from './references.js';
import { readSecurity } from './security.js';

/** Reads an operation into the model. */
export function readOperation(operation: PathOperation, context: DocumentContext): Operation {
  const { value, method, item } = operation;
  const parameters = parametersOf(operation, context.references);
  const shared = new Set(
    context.references
      .listAt(item.value.parameters, item.file)
      .map((own) => context.references.resolveParameter(own.value, own.file)?.value),
  );
  const body = context.isSwagger
    ? swaggerBodyOf(operation, parameters, context)
    : bodyOf(operation, context);
  const listed = context.references.resolveIfSound(value.responses, operation.file);
  const responses = Object.keys(listed?.value ?? {})
    .filter((key) => !key.startsWith('x-'))
    .map((status) => ({ status }));
  const locate = ({ status }: { status: string }) =>
    context.references.resolveIfSound(listed?.value[status], listed?.file ?? '');
  const describe = (response: { status: string }) =>
    responseOf(operation, locate(response), response.status, context);
  return {
    method,
    id: typeof value.operationId === 'string' ? value.operationId : undefined,
    isVariant: item.isVariant,
    parameters: parameters.flatMap((located) =>
      readParameters(located, context).map((parameter) => ({
        ...parameter,
        isShared: shared.has(located.value),
      })),
    ),
    // A body whose `$ref` is broken has unknown types, which differs from having no body.
    requestTypes: body?.content.map(({ type }) => type) ?? (value.requestBody ? undefined : []),
    encoding: body?.encoding,
    partTypes: body?.partTypes,
    responseTypes: [
      ...new Set(
        successesOf(responses).flatMap((response) =>
          describe(response).content.map(({ type }) => type),
        ),
      ),
    ],
    ...readSecurity(operation, context),
    documentation: () => ({
      summary: scalarOf(value.summary ?? item.value.summary),
      description: scalarOf(value.description),
      deprecated: value.deprecated === true,
      tags: itemsOf(value.tags).map(scalarOf),
      body,
      responses: responses.map((response) => ({
        ...describe(response),
        headers: headersOf(locate(response), context),
      })),
      isOldDialect: !/^3\.[1-9]/.test(scalarOf(context.document.openapi)),
    }),
  };
}

interface RequestBody {
  required: boolean;
  description?: string;
  content: Content[];
  encoding: Record<string, Style>;
  partTypes?: Record<string, string>;
}

function bodyOf(
  { value, file }: PathOperation,
  { references }: DocumentContext,
): RequestBody | undefined {
  const body = references.resolveIfSound(value.requestBody, file);
  if (!body) return undefined;
  const content = contentOf(body, references);
  const multipart = content.find(({ type }) => essenceOf(type) === multipartType);
  const parts = Object.entries(encodingsOf(body, multipart, references));
  const partTypes = parts.map(([name, encoding]) => [
    name,
    scalarOf(fieldsOf(encoding).contentType),
  ]);
  return {
    required: body.value.required === true,
    description: scalarOf(body.value.description),
    content,
    encoding: fieldStylesOf(body, formContentOf(content), references),
    partTypes: Object.fromEntries(partTypes.filter(([, type]) => type)),
  };
}

/** In Swagger the body is a parameter, or each field of a form is. */
function swaggerBodyOf(
  { value, file }: PathOperation,
  parameters: Located[],
  { document, references }: DocumentContext,
): RequestBody | undefined {
  const consumes = typesIn(value.consumes ?? document.consumes);
  const fields = parameters
    .map((parameter) => parameter.value)
    .filter((field) => field.in === 'formData');
  const body = parameters.find((parameter) => parameter.value.in === 'body');
  if (body) {
    const schema = references.schemaAt(body.value.schema, body.file);
    const content = (consumes.length > 0 ? consumes : ['application/json']).map((type) => ({
      type,
      schema,
    }));
    const { required, description } = body.value;
    return {
      required: required === true,
      description: scalarOf(description),
      content,
      encoding: {},
    };
  }
  if (fields.length === 0) return undefined;

  const byName = <Value>(read: (field: Fields) => Value) =>
    Object.fromEntries(fields.map((field) => [scalarOf(field.name), read(field)]));
  const required = fields.filter((field) => field.required === true).map(({ name }) => name);
  const schema = references.schemaAt(
    { type: 'object', properties: byName((field) => field), required },
    file,
  );
  const implied = fields.some(({ type }) => type === 'file') ? multipartType : urlEncodedType;
  const types = consumes.some(isFormType) ? consumes.filter(isFormType) : [implied];
  return {
    required: required.length > 0,
    content: types.map((type) => ({ type, schema })),
    encoding: byName((field) => styleOf(field, references.schemaAt(field, file), true)),
  };
}

function responseOf(
  { value, file }: PathOperation,
  located: Located | undefined,
  status: string,
  { document, references, isSwagger }: DocumentContext,
): Omit<DescribedResponse, 'headers'> {
  const response = located ?? { value: {}, file };
  const description = scalarOf(response.value.description);
  const content = contentOf(response, references);
  if (!isSwagger) return { status, description, content, hasBody: content.length > 0 };
  const schema = references.schemaAt(response.value.schema, response.file);
  const produces = typesIn(value.produces ?? document.produces);
  const types = produces.length === 0 && schema ? ['*/*'] : produces;
  return {
    status,
    description,
    content: types.map((type) => ({ type, schema })),
    hasBody: schema !== undefined,
  };
}

function headersOf(
  response: Located | undefined,
  { references }: DocumentContext,
): DescribedResponse['headers'] {
  return Object.entries(fieldsOf(response?.value.headers)).flatMap(([name, listed]) => {
    const header = references.resolveIfSound(listed, response?.file ?? '');
    if (!header) return [];
    const schema = references.schemaAt(header.value.schema, header.file);
    return { name, required: header.value.required === true, schema };
  });
}

function typesIn(list: unknown): string[] {
  return itemsOf(list).map(scalarOf).filter(Boolean);
}
