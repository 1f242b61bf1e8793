import { DescriptionError } from '../../errors.js';
import { checkCount, checkSize } from '../../model/limits.js';
import { encodeName } from '../../util/encoding.js';
import { lazily } from '../../util/functions.js';
import { type Fields, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import { quote, splitOnce } from '../../util/text.js';
import { keepsSlashes, queryLengthOf } from './parameters.js';
import type { DocumentContext, Located, References } from './references.js';

/** A path item, with what all its operations share. */
export interface PathItem extends Located {
  /** The path as a URI template, and those of its variables that a style may make look optional. */
  path: string;
  pathParams: string[];
  /** Whether the path had a fragment, which only tells two descriptions of it apart. */
  isVariant: boolean;
  /** The length of the names that its operations' parameters put in a query. */
  queryLength: number;
  /** Whether it or one of its operations has `servers`. */
  hasServers: boolean;
}

/** An operation as the document has it. */
export interface PathOperation extends Located {
  method: string;
  item: PathItem;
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

/**
 * Every path that has operations, checked. This runs over all of a large document, so it keeps
 * little.
 */
export function listPathItems(context: DocumentContext): PathItem[] {
  const { resolve, resolveParameter, listAt } = context.references;
  if (!isPlainObject(context.document.paths ?? {}))
    throw new DescriptionError("OpenAPI's paths must be an object");
  const { value: paths = {}, file: pathsFile = '' } = resolve(context.document.paths, '') ?? {};
  const keys = Object.keys(paths).filter((key) => !key.startsWith('x-'));
  checkCount(keys.length);
  const hasTwin = lazily(() => twinsAmong(keys));
  let parameterCount = 0;

  /**
   * Notes what a path or one of its operations adds to the item, and the parameters of the path.
   */
  function survey(
    { parameters, servers }: Fields,
    file: string,
    item: PathItem,
    inPath: Located[],
  ): void {
    item.hasServers ||= servers !== undefined;
    for (const listed of listAt(parameters, file)) {
      const parameter = resolveParameter(listed.value, listed.file);
      if (!parameter) continue;
      if (parameter.value.in === 'path') inPath.push(parameter);
      else item.queryLength += queryLengthOf(parameter, context);
    }
  }

  function readItem(key: string): PathItem | undefined {
    const resolved = resolve(paths[key], pathsFile);
    if (!resolved) return undefined;
    const { value, file } = resolved;
    const item = {
      value,
      file,
      path: key,
      pathParams: [],
      isVariant: key.includes('#'),
      queryLength: 0,
      hasServers: false,
    };
    const inPath: Located[] = [];
    let hasOperations = false;
    survey(value, file, item, inPath);
    eachOperation(value, (_, listed) => {
      const operation = resolve(listed ?? {}, file);
      if (!operation) return;
      hasOperations = true;
      // A small file can have many paths refer to one long list, which would fill the memory.
      parameterCount +=
        itemsOf(value.parameters).length + itemsOf(operation.value.parameters).length + 1;
      checkSize(parameterCount * bytesOfParameter, undefined, 'with its references written out');
      survey(operation.value, operation.file, item, inPath);
    });
    if (!hasOperations) return undefined;
    const hasStyles = inPath.some(hasPathStyle);
    if (!hasStyles && !unusualKey.test(key)) return item;
    const styled = hasStyles && hasTwin()(key) ? [] : inPath;
    return { ...item, ...toTemplate(key, styled) };
  }

  return keys.map(readItem).filter((item) => item !== undefined);
}

export function operationsIn(item: PathItem, { resolve }: References): PathOperation[] {
  const operations: PathOperation[] = [];
  eachOperation(item.value, (method, listed) => {
    const located = resolve(listed ?? {}, item.file);
    if (located) operations.push({ ...located, method, item });
  });
  return operations;
}

/** A path that is no URI template as it stands: `pets`, `/pets#v2`, `/{pet-id}` or `/files/*`. */
const unusualKey = /^[^/]|#|\{(?!\w+\})|\/\*$/;

const bytesOfParameter = '{"name":"a","in":"query"},'.length;

/**
 * Twins, such as `/files/{id}` and `/files/{path}`, differ only in their variables' names. They share
 * one template, which therefore takes no style from either. An operation whose parameter may
 * contain slashes keeps them all the same.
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

/** An operation's own parameters, and those of its path that it does not override. */
export function parametersOf(
  operation: PathOperation,
  { resolveParameter, listAt }: References,
): Located[] {
  const all = [operation.item, operation].flatMap(({ value, file }) =>
    listAt(value.parameters, file).flatMap(
      (listed) => resolveParameter(listed.value, listed.file) ?? [],
    ),
  );
  return [
    ...new Map(
      all.map((parameter) => [
        `${scalarOf(parameter.value.in)} ${scalarOf(parameter.value.name)}`,
        parameter,
      ]),
    ).values(),
  ];
}

function hasPathStyle({ value }: Located): boolean {
  return operatorOf(value) !== '' || value.explode === true;
}

function operatorOf(parameter: Fields): string {
  const { style } = parameter;
  if (keepsSlashes(parameter)) return '+';
  if (style === 'label') return '.';
  if (style === 'matrix') return ';';
  return '';
}

/** A variable that takes the rest of a path: Amazon's `{proxy+}`, hapi's `{rest*}`, Go's `{rest...}`. */
const wildcardMarks = /^(?:\*\*?|\+)(?=\w)|(?<=\w)(?:\+|\*\d*|\.{3}|=\*\*)$/;

/** A variable, with the constraint that Java frameworks leave in: `{id}` or `{id:[0-9]{2}}`. */
const pathVariable = /\{([^{}:]+)(?::(?:[^{}]|\{[\d,]*\})*)?\}/g;

function toTemplate(key: string, inPath: Located[]): Pick<PathItem, 'path' | 'pathParams'> {
  // Where a name is declared twice, the one with a style counts.
  const ordered = [...inPath, ...inPath.filter(hasPathStyle)];
  const declared = new Map(ordered.map(({ value }) => [value.name, value]));
  const pathParams: string[] = [];
  const [withoutFragment] = splitOnce(key, '#');
  const bare = withoutFragment.replace(/^\/?/, '/').replace(/\/\*$/, '/{*}');
  const path = bare.replace(pathVariable, (_, written: string) => {
    const parameter = declared.get(written);
    // Fastify writes a nameless wildcard as `{*}`.
    const unmarked = written === '*' ? 'wildcard' : written.replace(wildcardMarks, '');
    // A parameter that is declared as `rest*` keeps that name. Amazon's `+` is never part of one.
    const keepsMark = parameter !== undefined && written !== '*' && !written.endsWith('+');
    const name = keepsMark ? written : unmarked;
    pathParams.push(name);

    const isWildcard = unmarked !== written;
    const operator = isWildcard ? '+' : operatorOf(parameter ?? {});
    const modifier = parameter?.explode === true ? '*' : '';
    return `{${operator}${encodeName(name)}${modifier}}`;
  });
  return { path, pathParams };
}
