import { DescriptionError } from '../../errors.js';
import type { Route } from '../../model/routes/route.js';
import { buildTree } from '../../model/routes/tree.js';
import { type Fields, isPlainObject, scalarOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import type { Reader, Source } from '../reader.js';
import { readOperation } from './operation.js';
import { queryLengthOf } from './parameters.js';
import { listOperations } from './paths.js';
import { createReferences } from './references.js';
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
    : (chooseServer(document.servers, source) ?? source.base ?? source.url?.origin);

  const context = { document, references, isSwagger };

  return listOperations(document, references).map((operation) => {
    const { value, method, path, pathParams, pathItem, parameters } = operation;
    references.prefetch(value.requestBody, operation.file);
    const own =
      chooseServer(value.servers, source) ?? chooseServer(pathItem.servers, source) ?? base;
    return {
      path,
      methods: [method],
      base: own === '/' ? undefined : own,
      alias: typeof value.operationId === 'string' ? value.operationId : undefined,
      required: pathParams,
      operations: () => [readOperation(operation, context)],
      queryLength: queryLengthOf(parameters, context),
    };
  });
}
