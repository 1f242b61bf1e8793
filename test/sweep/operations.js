// The operations of an OpenAPI 3 document, as the specification defines them. Like the oracle,
// this shares no code with src/.

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];
const IGNORED_HEADERS = ['accept', 'content-type', 'authorization'];

export const VARIABLE = /\{([^{}]+)\}/g;

/** Paths that differ only in the names of their variables are the same path. */
export const outlineOf = (path) => path.replace(VARIABLE, '{}');

/** Follows local references. One that leads nowhere gives undefined. */
export function resolve(document, value) {
  const seen = new Set();
  while (typeof value?.$ref === 'string' && !seen.has(value)) {
    seen.add(value);
    const [, ...keys] = decodeURIComponent(value.$ref).split('/');
    value = keys.reduce(
      (parent, key) => parent?.[key.replaceAll('~1', '/').replaceAll('~0', '~')],
      document,
    );
  }
  return value;
}

/** An operation's own parameter overrides the path item's of the same name and place. */
function parametersOf(document, item, operation) {
  const byKey = new Map();
  for (const entry of [...(item.parameters ?? []), ...(operation.parameters ?? [])]) {
    const parameter = resolve(document, entry);
    if (!parameter?.name) continue;
    const name = parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name;
    if (parameter.in === 'header' && IGNORED_HEADERS.includes(name)) continue;
    const schema = resolve(document, parameter.schema) ?? {};
    byKey.set(`${parameter.in} ${name}`, { ...parameter, schema });
  }
  return [...byKey.values()];
}

/** A server's URL with its defaults, and at the description's origin if its variables can give that. */
function urlsOf({ url: pattern, variables = {} }, describedAt) {
  const fill = (text) => text.replace(VARIABLE, (whole, name) => variables[name]?.default ?? whole);
  const [, host = '', rest] = /^([^/]*\/\/[^/]*|\{[^/]*)?(.*)/s.exec(pattern);
  const choices = host
    .replace(/[.*+?^$()|[\]\\]/g, '\\$&')
    .replace(VARIABLE, (_, name) => `(${variables[name]?.enum?.join('|') ?? '.*'})`);
  const { origin } = new URL(describedAt);
  const canBeThere = new RegExp(`^${choices}$`).test(origin);
  // An empty URL is taken for the default, `/`, and not for the description's own file.
  return [fill(pattern) || '/', ...(canBeThere ? [origin + fill(rest)] : [])]
    .filter((text) => URL.canParse(text, describedAt))
    .map((text) => new URL(text, describedAt).href.replace(/\/+$/, ''));
}

/** The innermost list counts, and a client may choose any server in it. */
function serversOf(describedAt, ...owners) {
  const servers = owners.find((owner) => owner.servers?.length)?.servers ?? [{ url: '/' }];
  return servers.flatMap((server) => urlsOf(server, describedAt));
}

/** A key may hold a query and a fragment, though the specification has only paths in mind. */
function splitKey(key) {
  const [, path, query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(key);
  return { path: path.startsWith('/') ? path : `/${path}`, query };
}

export function operationsOf(document, url) {
  return Object.entries(document.paths ?? {}).flatMap(([key, entry]) => {
    const item = { ...resolve(document, entry), ...entry };
    if (key.startsWith('x-')) return [];
    return METHODS.filter((method) => item[method]).map((method) => ({
      key,
      ...splitKey(key),
      method,
      id: item[method].operationId,
      described: item[method],
      servers: serversOf(url, item[method], item, document),
      parameters: parametersOf(document, item, item[method]),
      mediaTypes: Object.keys(resolve(document, item[method].requestBody)?.content ?? {}),
    }));
  });
}
