import { DescriptionError, quote } from '../errors.js';
import { checkCount, checkSize } from '../model/limits.js';
import { encodeName } from '../template/encoding.js';
import { splitOnce } from '../template/sections.js';
import { isPlainObject } from '../template/values.js';
import { type Fields, fieldsOf, itemsOf, type Located, type References } from './references.js';

export interface Operation extends Located {
  method: string;
  /** The path as a URI template, and its variables. */
  path: string;
  pathParams: string[];
  pathItem: Fields;
  /** Its own parameters, and those of its path that it does not override. */
  parameters: Located[];
}

const methods = new Set([
  'get',
  'put',
  'post',
  'delete',
  'options',
  'head',
  'patch',
  'trace',
  'query',
]);

/** Every operation of an OpenAPI or Swagger document. */
export function operationsOf(document: Fields, references: References): Operation[] {
  const { paths = {} } = document;
  if (paths !== null && !isPlainObject(paths))
    throw new DescriptionError("OpenAPI's paths must be an object");
  const all: Operation[] = [];
  let [pathCount, parameterCount] = [0, 0];

  // Paths that differ only in their names are one resource, so none may have a style of its own.
  const outlines = new Map<string, number>();
  for (const outline of Object.keys(paths ?? {}).map(outlineOf)) {
    outlines.set(outline, (outlines.get(outline) ?? 0) + 1);
  }

  function parametersOf({ parameters }: Fields, file: string): Located[] {
    return itemsOf(parameters).flatMap((parameter) => references.resolve(parameter, file) ?? []);
  }

  for (const [key, reference] of Object.entries(paths ?? {})) {
    const item = key.startsWith('x-') ? undefined : references.resolve(reference, '');
    if (!item) continue;
    checkCount(++pathCount);
    const shared = parametersOf(item.value, item.file);
    const operations = entriesOf(item.value).flatMap(([method, operation]) => {
      const located = references.resolve(operation ?? {}, item.file);
      if (!located) return [];
      const parameters = override(shared, parametersOf(located.value, located.file));
      // Many paths can share one long list by reference.
      parameterCount += parameters.length + 1;
      checkSize(parameterCount * bytesOfParameter, undefined, 'with its references written out');
      return { ...located, method, parameters };
    });
    const [path, pathParams] = toTemplate(
      key,
      outlines.get(outlineOf(key)) === 1 ? operations.flatMap(({ parameters }) => parameters) : [],
    );
    for (const operation of operations)
      all.push({ ...operation, path, pathParams, pathItem: item.value });
  }
  return all;
}

const bytesOfParameter = '{"name":"a","in":"query"},'.length;

function outlineOf(path: string): string {
  return path.replace(/\{[^{}]+\}/g, '{}');
}

function entriesOf(item: Fields): [method: string, operation: unknown][] {
  const additional = Object.entries(fieldsOf(item.additionalOperations));
  const odd = additional.find(([method]) => !/^[\w-]+$/.test(method));
  if (odd) throw new DescriptionError(`The operation ${quote(odd[0])} is not an HTTP method`);
  return [
    ...Object.entries(item).filter(([key]) => methods.has(key.toLowerCase())),
    ...additional,
  ].map(([method, operation]) => [method.toUpperCase(), operation]);
}

function override(shared: Located[], own: Located[]): Located[] {
  if (shared.length === 0) return own;
  const byPlace = new Map(
    [...shared, ...own].map((parameter) => [
      `${parameter.value.in} ${parameter.value.name}`,
      parameter,
    ]),
  );
  return [...byPlace.values()];
}

const operators: Fields = { label: '.', matrix: ';' };

function toTemplate(key: string, parameters: Located[]): [path: string, params: string[]] {
  const declared = new Map<unknown, Fields>();
  for (const { value } of parameters) {
    if (value.in === 'path') declared.set(value.name, { ...value, ...declared.get(value.name) });
  }
  const names: string[] = [];
  // A fragment only tells two descriptions of one path apart.
  const [path] = splitOnce(key.replace(/^\/?/, '/'), '#');
  const template = path.replace(/\{([^{}]+)\}/g, (_, written: string) => {
    const {
      style,
      explode,
      allowReserved,
      'x-multi-segment': multiSegment,
    } = declared.get(written) ?? {};
    // Fastify writes a wildcard as `{*}`, and Amazon's gateway as `{proxy+}`.
    const name = written === '*' ? 'wildcard' : written.replace(/(?<=.)\+$/, '');
    const isWildcard = name !== written || multiSegment === true || allowReserved === true;
    const operator = isWildcard
      ? '+'
      : style === 'label' || style === 'matrix'
        ? operators[style]
        : '';
    names.push(name);
    return `{${operator}${encodeName(name)}${explode === true ? '*' : ''}}`;
  });
  return [template, names];
}
