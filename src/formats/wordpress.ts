import { TemplateError } from '../errors.js';
import { restoreSlashes } from '../model/address/base.js';
import { type Operation, type Parameter, parametersIn } from '../model/operation.js';
import { parseRoutePath } from '../model/routes/path.js';
import type { Route } from '../model/routes/route.js';
import { buildTree } from '../model/routes/tree.js';
import { constantOf, type Schema } from '../model/schema.js';
import { regexToTemplates } from '../template/regex.js';
import { lazily } from '../util/functions.js';
import { urlEncodedType } from '../util/media-types.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../util/objects.js';
import type { Reader } from './reader.js';

/** The index of WordPress's REST API, or of one of its namespaces. */
export const wordPress: Reader = {
  recognizes(data) {
    const { routes, namespaces, namespace } = fieldsOf(data);
    return isPlainObject(routes) && (Array.isArray(namespaces) || typeof namespace === 'string');
  },

  read(data, { url }) {
    const { routes, home } = data as Fields;
    const entries = Object.entries(fieldsOf(routes));
    const base =
      baseOf(entries) ?? url?.href ?? (typeof home === 'string' ? `${home}/wp-json` : undefined);
    return buildTree(
      entries.flatMap(([pattern, route]) => routesOf(pattern, fieldsOf(route), base)),
    );
  },
};

/** A route without variables links to itself, under `/wp-json` or `index.php?rest_route=`. */
function baseOf(entries: [string, unknown][]): string | undefined {
  for (const [path, route] of entries) {
    const { self } = fieldsOf(fieldsOf(route)._links);
    const href = typeof self === 'string' ? self : fieldsOf(itemsOf(self)[0]).href;
    const address = typeof href === 'string' ? restoreSlashes(href) : '';
    if (path && address.endsWith(path)) return address.slice(0, -path.length);
  }
  return undefined;
}

function routesOf(pattern: string, route: Fields, base: string | undefined): Route[] {
  const endpoints = itemsOf(route.endpoints).map(fieldsOf);
  const names = endpoints
    .filter((endpoint) => methodsOf(endpoint).some(takesQuery))
    .flatMap(({ args }) => Object.keys(fieldsOf(args)));
  try {
    return regexToTemplates(pattern).map((path) => {
      const operations = lazily(() =>
        endpoints.flatMap((endpoint) => readEndpoint(endpoint, path)),
      );
      const query = () => operations().flatMap((operation) => parametersIn(operation, 'query'));
      return {
        path,
        methods: methodsOf(route),
        base,
        operations,
        query,
        queryLength: names.join().length,
      };
    });
  } catch (error) {
    // One plugin's odd route must not cost the site its client.
    if (error instanceof TemplateError) return [];
    throw error;
  }
}

function methodsOf({ methods }: Fields): string[] {
  return itemsOf(methods)
    .map((method) => scalarOf(method).toUpperCase())
    .filter((method) => /^[A-Z-]+$/.test(method));
}

/** GET and DELETE take their arguments in the query, and the other methods in the body. */
function takesQuery(method: string): boolean {
  return method === 'GET' || method === 'DELETE';
}

/** Each argument is a JSON Schema, with a `required` of its own. */
function readEndpoint(endpoint: Fields, path: string): Operation[] {
  const inPath = parseRoutePath(path).params;
  const args = Object.entries(fieldsOf(endpoint.args))
    .filter(([name]) => name && !inPath.includes(name))
    .map(([name, argument]) => [name, fieldsOf(argument)] as const);
  const required = args.filter(([, argument]) => argument.required === true).map(([name]) => name);
  const schema = schemaOf({ type: 'object', properties: Object.fromEntries(args), required });
  const content = ['application/json', urlEncodedType].map((type) => ({ type, schema }));
  const lists = args.filter(([, { type }]) => [type].flat().includes('array'));

  return methodsOf(endpoint).map((method) =>
    takesQuery(method)
      ? { method, parameters: args.map(([name, argument]) => queryParameter(name, argument)) }
      : {
          method,
          encoding: Object.fromEntries(lists.map(([name]) => [name, { style: 'deepObject' }])),
          documentation: () => (args.length > 0 ? { body: { required: false, content } } : {}),
        },
  );
}

function queryParameter(name: string, argument: Fields): Parameter {
  const schema = schemaOf(argument);
  const required = argument.required === true;
  // PHP keeps only the last of a repeated key, so lists go with commas and maps with brackets.
  const isMap = [argument.type].flat().includes('object');
  return {
    name,
    in: 'query',
    required,
    explode: isMap,
    style: isMap ? 'deepObject' : undefined,
    constant: required ? constantOf(schema) : undefined,
    schema,
    description: scalarOf(argument.description),
  };
}

function schemaOf(value: Fields): Schema {
  return { value, resolve: () => undefined };
}
