import { DescriptionError } from '../../errors.js';
import { checkCount, checkSize } from '../../model/limits.js';
import { encodeName } from '../../util/encoding.js';
import { type Fields, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import { quote, splitOnce } from '../../util/text.js';
import type { Located, References } from './references.js';

/** An operation as the document has it, with what it gets from its path. */
export interface PathOperation extends Located {
  method: string;
  /** The path as a URI template, and those of its variables that a style may make look optional. */
  path: string;
  pathParams: string[];
  /** Whether the path had a fragment, which only tells two descriptions of it apart. */
  isVariant: boolean;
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
export function listOperations(
  document: Fields,
  { resolve, resolveParameter }: References,
): PathOperation[] {
  const paths = document.paths ?? {};
  if (!isPlainObject(paths)) throw new DescriptionError("OpenAPI's paths must be an object");
  const keys = Object.keys(paths).filter((key) => !key.startsWith('x-'));
  checkCount(keys.length);
  const hasTwin = twinsAmong(keys);
  const all: PathOperation[] = [];
  let parameterCount = 0;

  function parametersOf({ value, file }: Located): Located[] {
    const found = itemsOf(value.parameters).map((parameter) => resolveParameter(parameter, file));
    // Many paths can share one long list by reference.
    parameterCount += found.length + 1;
    return found.filter((parameter) => parameter !== undefined);
  }

  for (const key of keys) {
    const item = resolve(paths[key], '');
    if (!item) continue;
    const shared = parametersOf(item);
    const operations: PathOperation[] = [];
    eachOperation(item.value, (method, operation) => {
      const located = resolve(operation ?? {}, item.file);
      if (!located) return;
      const parameters = override(shared, parametersOf(located));
      parameterCount += shared.length;
      checkSize(parameterCount * bytesOfParameter, undefined, 'with its references written out');
      const { value, file } = located;
      operations.push({
        value,
        file,
        method,
        parameters,
        path: '',
        pathParams: [],
        isVariant: key.includes('#'),
        pathItem: item.value,
      });
    });

    const styled = operations.flatMap(({ parameters }) => parameters.filter(hasPathStyle));
    const { path, pathParams } = toTemplate(key, styled.length > 0 && hasTwin(key) ? [] : styled);
    for (const operation of operations) all.push(Object.assign(operation, { path, pathParams }));
  }
  return all;
}

const bytesOfParameter = '{"name":"a","in":"query"},'.length;

/**
 * Paths that differ only in their names are one resource, so its template has the style of none.
 * An operation that keeps slashes still does, by its own parameter.
 */
function twinsAmong(paths: string[]): (path: string) => boolean {
  const outlineOf = (path: string) => path.replace(/\{[^{}]+\}/g, '{}');
  const counts = new Map<string, number>();
  for (const outline of paths.map(outlineOf)) counts.set(outline, (counts.get(outline) ?? 0) + 1);
  return (path) => counts.get(outlineOf(path)) !== 1;
}

function eachOperation(item: Fields, visit: (method: string, operation: unknown) => void): void {
  for (const key in item) if (methods.has(key.toLowerCase())) visit(key.toUpperCase(), item[key]);
  if (!isPlainObject(item.additionalOperations)) return;
  for (const [method, operation] of Object.entries(item.additionalOperations)) {
    if (!/^[\w-]+$/.test(method))
      throw new DescriptionError(`The operation ${quote(method)} is not an HTTP method`);
    visit(method.toUpperCase(), operation);
  }
}

function override(shared: Located[], own: Located[]): Located[] {
  if (shared.length === 0) return own;
  const byPlace = new Map(
    [...shared, ...own].map((parameter) => [
      `${scalarOf(parameter.value.in)} ${scalarOf(parameter.value.name)}`,
      parameter,
    ]),
  );
  return [...byPlace.values()];
}

function hasPathStyle({ value }: Located): boolean {
  return value.in === 'path' && (operatorOf(value) !== '' || value.explode === true);
}

const slashKeepingFields = ['allowReserved', 'x-multi-segment', 'x-ms-skip-url-encoding'];

/** Whether the value of a path parameter may be several segments. */
export function keepsSlashes(parameter: Fields): boolean {
  return slashKeepingFields.some((field) => parameter[field] === true);
}

function operatorOf(parameter: Fields): string {
  const { style } = parameter;
  if (keepsSlashes(parameter)) return '+';
  return style === 'label' ? '.' : style === 'matrix' ? ';' : '';
}

function toTemplate(key: string, styled: Located[]): Pick<PathOperation, 'path' | 'pathParams'> {
  if (styled.length === 0 && !/^[^/]|#|\{(?!\w+\})|\/\*$/.test(key))
    return { path: key, pathParams: [] };
  const declared = new Map(styled.map(({ value }) => [value.name, value]));
  const pathParams: string[] = [];
  const [bare] = splitOnce(key.replace(/^\/?/, '/').replace(/\/\*(?=#|$)/, '/{*}'), '#');
  // Java frameworks leave their constraints in: `{id:[0-9]{2}}`.
  const path = bare.replace(/\{([^{}:]+)(?::(?:[^{}]|\{[\d,]*\})*)?\}/g, (_, written: string) => {
    const parameter = declared.get(written) ?? {};
    // A wildcard is `*`, or `{*}` as Fastify writes it, or `{proxy+}` as Amazon does.
    const name = written === '*' ? 'wildcard' : written.replace(/(?<=.)\+$/, '');
    pathParams.push(name);
    return `{${name === written ? operatorOf(parameter) : '+'}${encodeName(name)}${parameter.explode === true ? '*' : ''}}`;
  });
  return { path, pathParams };
}
