import { DescriptionError } from '../errors.js';
import { type Operation, operationsOf } from '../formats/openapi/operations.js';
import { openApi } from '../formats/openapi/reader.js';
import { createReferences, type Located } from '../formats/openapi/references.js';
import type { Description } from '../formats/reader.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { parseRoutePath } from '../model/routes/path.js';
import { type Fields, fieldsOf, scalarOf } from '../util/objects.js';
import { componentsOf, reaches, type Schema } from './schema-graph.js';
import { commentOn, createSchemaTypes } from './schemas.js';
import { docComment, type Type, union, unknown } from './syntax.js';

interface OperationTypes {
  comment: string;
  /** The JSON that it takes, if the description says. */
  body: { type: string; isRequired: boolean } | undefined;
  result: string;
  /** The query params that `searchParams` writes as they are declared. */
  searchable: string[];
}

/** What OpenAPI says of a template beyond its route. Of any other format, it knows nothing. */
interface Details {
  operation(template: ResourceTemplate, method: string): OperationTypes | undefined;
  queryParam(
    template: ResourceTemplate,
    name: string,
  ): { comment: string; type: string } | undefined;
  declarations(): string[];
}

export function createDetails(
  { data, source }: Description,
  nameFor: (text: string) => string,
): Details {
  const document = openApi.recognizes(data) ? fieldsOf(data) : {};
  const references = createReferences(document, source);
  const { typeOf, declarations } = createSchemaTypes(references, nameFor);
  const byShape = new Map<string, Operation[]>();
  for (const operation of operationsOf(document, references)) {
    const { shape } = parseRoutePath(operation.path, operation.pathParams);
    byShape.set(shape, [...(byShape.get(shape) ?? []), operation]);
  }
  const operationsAt = ({ pathTemplate, params }: ResourceTemplate) =>
    (byShape.size > 0 && byShape.get(parseRoutePath(pathTemplate ?? '', params).shape)) || [];

  /** Routing did not need these, so one that is broken costs only its type. */
  function resolve(value: unknown, file: string): Located | undefined {
    try {
      return references.resolve(value, file);
    } catch (error) {
      if (error instanceof DescriptionError) return undefined;
      throw error;
    }
  }

  function bodyOf({ value, file, parameters }: Operation): OperationTypes['body'] {
    const body =
      parameters.find((parameter) => parameter.value.in === 'body') ??
      resolve(value.requestBody, file);
    const schema = body && jsonSchemaOf(body);
    return (
      schema && { type: typeOf(schema, 'request').text, isRequired: body.value.required === true }
    );
  }

  /** `searchParams` repeats a list's key, and takes no maps, whatever the declared style. */
  function isSearchable(parameter: Located): boolean {
    const {
      in: place,
      style = 'form',
      explode = true,
      type,
      collectionFormat,
      content,
    } = parameter.value;
    const is = (kind: string) =>
      reaches(
        jsonSchemaOf(parameter) ?? parameter,
        componentsOf,
        (part) => [fieldsOf(part).type].flat().includes(kind),
        references,
      );
    const repeatsKey = type ? collectionFormat === 'multi' : style === 'form' && explode === true;
    return place === 'query' && !content && !is('object') && (repeatsKey || !is('array'));
  }

  function resultOf({ value, file }: Operation): Type {
    const responses = Object.entries(fieldsOf(value.responses));
    const successes = responses.filter(([status]) => status.startsWith('2'));
    const types = (
      successes.length > 0 ? successes : responses.filter(([status]) => status === 'default')
    ).flatMap(([status, response]) => {
      const located = resolve(response, file);
      const schema = located && jsonSchemaOf(located);
      return schema
        ? typeOf(schema, 'response')
        : status === '204' || status === '205'
          ? { text: 'undefined' }
          : [];
    });
    return types.length > 0 ? union(types) : unknown;
  }

  return {
    declarations,
    operation(template, method) {
      const operation = operationsAt(template).find((candidate) => candidate.method === method);
      if (!operation) return undefined;
      const { summary, description, deprecated } = operation.value;
      return {
        comment: docComment([summary, description], deprecated === true),
        body: bodyOf(operation),
        result: resultOf(operation).text,
        searchable: operation.parameters
          .filter(isSearchable)
          .map(({ value }) => scalarOf(value.name)),
      };
    },
    queryParam(template, name) {
      const parameter = operationsAt(template)
        .flatMap(({ parameters }) => parameters)
        .find(({ value }) => value.in === 'query' && value.name === name);
      if (!parameter) return undefined;
      // In Swagger, the parameter is its own schema.
      const schema = jsonSchemaOf(parameter) ?? parameter;
      const { text } = typeOf(schema, 'request');
      const isTime = reaches(
        schema,
        componentsOf,
        (part) => fieldsOf(part).format === 'date-time',
        references,
      );
      return { comment: commentOn(parameter.value), type: isTime ? `${text} | Date` : text };
    },
  };
}

/** The schema of a parameter, or that of the JSON in a request or a response. */
function jsonSchemaOf({ value, file }: Located<Fields>): Schema | undefined {
  const content = Object.entries(fieldsOf(value.content));
  const [, media] =
    content.find(([type]) => type === 'application/json') ??
    content.find(([type]) => /json(?:;|$)|^\*\/\*$/.test(type)) ??
    [];
  const schema = value.schema ?? fieldsOf(media).schema;
  return schema === undefined ? undefined : { value: schema, file };
}
