import { DescriptionError } from '../../errors.js';
import type { ParamStyle } from '../../model/data.js';
import type { QueryParam, Route } from '../../model/routes/route.js';
import { buildTree } from '../../model/routes/tree.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import type { Reader, Source } from '../reader.js';
import { operationsOf } from './operations.js';
import { createReferences, type Located, type References } from './references.js';
import { chooseServer, swaggerBase } from './servers.js';

/** OpenAPI 3 and Swagger 2.0. */
export const openApi: Reader = {
  recognizes: (data) => isPlainObject(data) && /^\d/.test(versionOf(data)),
  read: (data, source) => buildTree(routesOf(data as Fields, source)),
};

function versionOf({ openapi, swagger }: Fields): string {
  return scalarOf(openapi ?? swagger);
}

function routesOf(document: Fields, source: Source): Route[] {
  const version = versionOf(document);
  if (!/^[23](?:\.|$)/.test(version)) {
    throw new DescriptionError(
      `OpenAPI ${quote(version)} cannot be read, only Swagger 2.0 and OpenAPI 3`,
    );
  }
  const isSwagger = version.startsWith('2');
  const references = createReferences(document, source);
  const base = isSwagger
    ? swaggerBase(document, source)
    : (chooseServer(document.servers, source) ?? source.url?.origin);

  return operationsOf(document, references).map(
    ({ value, method, path, pathParams, pathItem, parameters }) => {
      const own =
        chooseServer(value.servers, source) ?? chooseServer(pathItem.servers, source) ?? base;
      return {
        path,
        methods: [method],
        base: own === '/' ? undefined : own,
        alias: typeof value.operationId === 'string' ? value.operationId : undefined,
        required: pathParams,
        query: parameters
          .filter(isInQuery)
          .flatMap((parameter) => queryParamsOf(parameter, references, isSwagger)),
      };
    },
  );
}

const styles = new Map<unknown, ParamStyle>([
  ['spaceDelimited', 'spaceDelimited'],
  ['pipeDelimited', 'pipeDelimited'],
  ['deepObject', 'deepObject'],
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
]);

function isInQuery({ value }: Located): boolean {
  return value.in === 'query' || value.in === 'querystring';
}

function queryParamsOf(
  { value, file }: Located,
  references: References,
  isSwagger: boolean,
): QueryParam[] {
  const schemaOf = (schema: unknown) => {
    const { $ref } = fieldsOf(schema);
    return fieldsOf(typeof $ref === 'string' ? references.lookUp($ref, file)?.value : schema);
  };
  if (value.in === 'querystring') {
    const form = fieldsOf(fieldsOf(value.content)['application/x-www-form-urlencoded']);
    return Object.keys(fieldsOf(schemaOf(form.schema).properties)).map((name) => ({
      name,
      explode: true,
    }));
  }
  const name = scalarOf(value.name);
  if (name === '') return [];
  if (isSwagger) {
    return [
      {
        name,
        explode: value.collectionFormat === 'multi',
        style: styles.get(value.collectionFormat),
      },
    ];
  }
  if (value.content && Object.keys(fieldsOf(value.content)).some((type) => type.includes('json'))) {
    return [{ name, explode: false, style: 'json' }];
  }

  const style = styles.get(value.style);
  if (style === 'deepObject') return [{ name, explode: true, style }];
  const explode = typeof value.explode === 'boolean' ? value.explode : !style;
  // A scalar is written the same either way, and its template reads better without the star.
  return [
    {
      name,
      explode: explode && !isScalar(schemaOf(value.schema)),
      style: explode ? undefined : style,
    },
  ];
}

function isScalar({ type, anyOf, oneOf }: Fields): boolean {
  const types = Array.isArray(type)
    ? type
    : type
      ? [type]
      : itemsOf(anyOf ?? oneOf).map((schema) => fieldsOf(schema).type);
  return (
    types.length > 0 &&
    types.every((name) => typeof name === 'string' && name !== 'array' && name !== 'object')
  );
}
