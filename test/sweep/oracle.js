// The request that the OpenAPI specification prescribes for an operation and its values.
// It shares no code with src/, so that a misreading there is not repeated here.

import { VARIABLE } from './operations.js';

const DELIMITERS = { form: ',', spaceDelimited: '%20', pipeDelimited: '|' };

const isObject = (value) => value?.constructor === Object;
const isJson = (type) => /^[^/*]+\/([^;*]+\+)?json\s*(;|$)/i.test(type);
const essence = (type) => type.split(';')[0].trim().toLowerCase();

const declared = (operation, place, name) =>
  operation.parameters.find((parameter) => parameter.in === place && parameter.name === name);

/** The variables of a key in order. `{name+}` is Amazon's notation for several segments. */
export function variablesOf(operation) {
  return Array.from(`${operation.path}?${operation.query}`.matchAll(VARIABLE), ([, written]) => {
    const name = written.replace(/\+$/, '');
    const parameter = declared(operation, 'path', written) ?? declared(operation, 'path', name);
    const keepsSlashes =
      written !== name ||
      written === '*' ||
      ['allowReserved', 'x-multi-segment', 'x-ms-skip-url-encoding'].some(
        (flag) => parameter?.[flag] === true,
      );
    return { schema: {}, ...parameter, name, allowReserved: keepsSlashes };
  });
}

function encode(value, { schema, allowReserved }) {
  const text =
    value instanceof Date
      ? value.toISOString().slice(0, schema.format === 'date' ? 10 : undefined)
      : String(value);
  return allowReserved ? encodeURI(text) : encodeURIComponent(text);
}

function pathText(variable, value) {
  const { name, style = 'simple', explode = false } = variable;
  const prefix = { label: '.', matrix: `;${name}=` }[style] ?? '';
  const items = [value].flat().map((item) => encode(item, variable));
  return prefix + items.join((explode && prefix) || ',');
}

function queryPairs(parameter, value) {
  const { name, content, style = 'form', explode = style === 'form' } = parameter;
  const pair = (key, text) => `${encodeURIComponent(key)}=${text}`;
  const text = (item) => encode(item, parameter);
  if (Object.keys(content ?? {}).some(isJson)) return [pair(name, text(JSON.stringify(value)))];

  // The specification leaves a list in this style undefined. Its indexes are taken for keys.
  if (style === 'deepObject' && typeof value === 'object' && !(value instanceof Date)) {
    return Object.entries(value).map(([key, item]) => pair(`${name}[${key}]`, text(item)));
  }
  if (isObject(value) && explode) {
    return Object.entries(value).map(([key, item]) => pair(key, text(item)));
  }
  const items = (isObject(value) ? Object.entries(value) : [value]).flat().map(text);
  if (explode) return items.map((item) => pair(name, item));
  return [pair(name, items.join(DELIMITERS[style] ?? ','))];
}

/** The value of a required parameter that can have no other. */
export function onlyValue({ required, schema }) {
  if (!required) return undefined;
  return schema.const ?? (schema.enum?.length === 1 ? schema.enum[0] : undefined) ?? undefined;
}

/** The media types under which a `json` body may go. None means that it takes no JSON. */
export function jsonTypes({ method, mediaTypes }) {
  if (method === 'get' || method === 'head') return [];
  const types = mediaTypes.filter(isJson).map(essence);
  return types.includes('application/json') ? ['application/json'] : types;
}

/** `values.path` has a value for each variable, and `values.query` has values by name. */
export function expectedRequest(operation, values) {
  const variables = variablesOf(operation);
  let next = 0;
  const fill = (text) =>
    text.replace(VARIABLE, () => pathText(variables[next], values.path[next++]));
  const path = fill(operation.path);
  const query = fill(operation.query).split('&').filter(Boolean);
  const inKey = query.map((pair) => pair.split('=')[0]);

  const headers = {};
  for (const parameter of operation.parameters) {
    const { name } = parameter;
    const only = onlyValue(parameter);
    if (parameter.in === 'header' && only !== undefined) headers[name] = String(only);
    if (parameter.in !== 'query' || inKey.includes(name)) continue;
    const value = values.query.has(name) ? values.query.get(name) : only;
    if (value !== undefined) query.push(...queryPairs(parameter, value));
  }
  return {
    method: operation.method.toUpperCase(),
    urls: operation.servers.map((server) => `${server}${path}?${query.join('&')}`),
    headers,
    types: jsonTypes(operation),
  };
}

/** Decodes all but the escapes that keep a value apart from the delimiters around it. */
const normal = (text) =>
  text.replace(/%([0-9a-f]{2})/gi, (whole, hex) => {
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return '/,&=?#%+'.includes(character) ? whole.toUpperCase() : character;
  });

/** The order of different names means nothing, but that of one name's values does. */
function normalQuery({ search }) {
  const nameOf = (pair) => pair.split('=')[0];
  const pairs = search.slice(1).split('&').map(normal);
  return pairs.sort((a, b) => (nameOf(a) > nameOf(b)) - (nameOf(a) < nameOf(b))).join('&');
}

/** The parts of a `Request` that differ from what is expected. */
export function differences(expected, request) {
  const got = new URL(request.url);
  const onServer = expected.urls
    .map((url) => new URL(url))
    .filter(({ origin }) => origin === got.origin);
  if (onServer.length === 0) return ['server'];
  const agrees = {
    method: expected.method === request.method,
    path: onServer.some(({ pathname }) => normal(pathname) === normal(got.pathname)),
    query: normalQuery(onServer[0]) === normalQuery(got),
    headers: Object.entries(expected.headers).every(
      ([name, value]) => request.headers.get(name) === value,
    ),
    type:
      expected.types.length === 0 ||
      expected.types.includes(essence(request.headers.get('content-type') ?? '')),
  };
  return Object.keys(agrees).filter((part) => !agrees[part]);
}
