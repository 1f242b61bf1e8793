import { DescriptionError } from '../../errors.js';
import { appendPath } from '../../model/address/base.js';
import type { LazyData } from '../../model/data.js';
import type { Route } from '../../model/routes/route.js';
import { treeOf } from '../../model/routes/tree.js';
import { lazily } from '../../util/functions.js';
import { type Fields, isPlainObject, scalarOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import type { Reader, Source } from '../reader.js';
import { readOperation } from './operation.js';
import { queryLengthOf, queryOf } from './parameters.js';
import {
  listPathItems,
  operationsIn,
  type PathItem,
  type PathOperation,
  parametersOf,
} from './paths.js';
import type { Located } from './references.js';
import { createReferences } from './references.js';
import { chooseServer, swaggerBase } from './servers.js';

/** OpenAPI 3 and Swagger 2.0. */
export const openApi: Reader = {
  recognizes: (data) => isPlainObject(data) && /^\d/.test(versionOf(data)),
  read: (data, source) => readPaths(data as Fields, source),
};

function versionOf({ openapi, swagger }: Fields): string {
  return scalarOf(openapi ?? swagger);
}

function readPaths(document: Fields, source: Source): LazyData[] {
  const version = versionOf(document);
  if (!/^[23](?:\.|$)/.test(version)) {
    throw new DescriptionError(
      `OpenAPI ${quote(version)} cannot be read, only Swagger 2.0 and OpenAPI 3`,
    );
  }
  const isSwagger = version.startsWith('2');
  const references = createReferences(document, source);
  const serverOf = ({ value, file }: Located) =>
    chooseServer(
      references
        .listAt(value.servers, file)
        .map((server) => references.resolveIfSound(server.value, server.file)?.value),
      source,
    );
  const described = isSwagger ? undefined : serverOf({ value: document, file: '' });
  const base = isSwagger
    ? swaggerBase(document, source)
    : (described ?? source.base ?? source.url?.origin);

  const context = { document, references, isSwagger };

  function routeOf(operation: PathOperation): Route {
    const { value, method, item } = operation;
    const own = serverOf(operation) ?? serverOf(item) ?? base;
    const parameters = lazily(() => parametersOf(operation, references));
    return {
      path: item.path,
      methods: [method],
      base: own === '/' ? undefined : own,
      alias: typeof value.operationId === 'string' ? value.operationId : undefined,
      required: item.pathParams,
      isVariant: item.isVariant,
      query: () => queryOf(parameters(), context),
      operations: () => [readOperation(operation, context)],
      queryLength: parameters().reduce(
        (length, parameter) => length + queryLengthOf(parameter, context),
        0,
      ),
    };
  }

  const items = listPathItems(context);
  const groups = items.map((item) => ({
    path: item.path,
    required: item.pathParams,
    routes: () => operationsIn(item, references).map(routeOf),
  }));
  const ownBases = groups
    .filter((_, index) => items[index]?.hasServers)
    .flatMap(({ routes }) => routes().map((route) => route.base));
  const tree = treeOf(groups, isFarFromLimits(items, [base, ...ownBases]));
  // The API's base is read from the first template. If that path has a server of its own, such as
  // one for uploads, the API's base has to be stated beside it.
  const [first] = tree;
  const isStated = described !== undefined || items.some(({ hasServers }) => !hasServers);
  const isElsewhere =
    first?.uri_template &&
    base &&
    first.uri_template !== appendPath(base, first.path_template ?? '');
  return isStated && isElsewhere ? tree.with(0, { ...first, api_base: base }) : tree;
}

/**
 * Whether the description is so far within the model's limits that building its templates cannot
 * fail. They can then be built on first use, with no error held back.
 */
function isFarFromLimits(
  items: readonly PathItem[],
  bases: readonly (string | undefined)[],
): boolean {
  const sizes = items.map(({ path, queryLength }) => path.length + queryLength);
  return (
    bases.every((base = '') => base.length < 500 && !/[{}]/.test(base)) &&
    sizes.every((size) => size < 10_000) &&
    sizes.reduce((sum, size) => sum + size, 0) < 150_000
  );
}
