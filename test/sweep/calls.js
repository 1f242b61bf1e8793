// The ways in which a person calls an operation, and the values that they pass.

import { outlineOf, VARIABLE } from './operations.js';
import { onlyValue, variablesOf } from './oracle.js';

/** Each sample is different and needs escaping, so that a misplaced or raw one shows. */
function sample({ schema, content }, tag) {
  if (schema.type === 'array') return [`${tag} a`, `${tag}/b`];
  if (schema.type === 'object' || content?.['application/json']) return { [`${tag}k`]: 'a b' };
  if (schema.type === 'integer' || schema.type === 'number') return Number(tag.slice(1)) + 100;
  if (schema.type === 'boolean') return false;
  if (schema.format === 'date' || schema.format === 'date-time') return new Date(1e12);
  return `${tag} a/b`;
}

function pathValues(operation) {
  return variablesOf(operation).map((variable, index) =>
    variable.schema.type === 'array' ? sample(variable, `p${index}`) : `p${index} a/b`,
  );
}

function queryValues({ parameters, query }) {
  const inKey = new URLSearchParams(query);
  return new Map(
    parameters
      .filter((parameter) => parameter.in === 'query' && !inKey.has(parameter.name))
      .map((parameter, index) => [
        parameter.name,
        onlyValue(parameter) ?? sample(parameter, `q${index}`),
      ]),
  );
}

/** The child that is written like this text, or else like it but for the names of its variables. */
function relAt(app, node, text) {
  const children = node === app ? [...app.$templates] : node.$template.children;
  const rels = children.flatMap(({ rel }) => rel ?? []);
  return rels.includes(text) ? text : rels.find((rel) => outlineOf(rel) === outlineOf(text));
}

/** A literal is a child, a variable is a call, and a mixed segment is both. */
function byChain(app, { path, query }, values) {
  const left = [...values];
  const segments = path.split('/').filter(Boolean);
  let node = app;
  for (const [index, segment] of segments.entries()) {
    const isLast = index === segments.length - 1;
    const withQuery = isLast && query ? relAt(app, node, `${segment}?${query}`) : undefined;
    const own = left.splice(0, segment.match(VARIABLE)?.length ?? 0);
    if (withQuery) node = node.$child(withQuery);
    else if (own.length === 0) node = node.$child(segment);
    else if (outlineOf(segment) !== '{}') node = node.$child(relAt(app, node, segment) ?? segment);
    if (own.length) node = node(...own);
  }
  if (path.endsWith('/') && relAt(app, node, '/')) node = node.$child('/');
  const names = variablesOf({ path: '', query, parameters: [] }).map(({ name }) => name);
  return left.length ? node(Object.fromEntries(names.map((name, at) => [name, left[at]]))) : node;
}

/** A name that a path has twice is `id` and then `id_2`, and `{id:[0-9]+}` is `id`. */
function byId(app, operation, values) {
  const counts = new Map();
  const named = variablesOf(operation).map((variable, index) => {
    const [name] = variable.name.split(':');
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [counts.get(name) > 1 ? `${name}_${counts.get(name)}` : name, values[index]];
  });
  const node = app.$child(operation.id);
  return named.length ? node(Object.fromEntries(named)) : node;
}

/** The headers that a fragment names, as in `/#X-Amz-Target=Scan`, tell the operation apart. */
function tellingHeaders({ key, parameters }) {
  const fragment = new URLSearchParams(key.split('#')[1]);
  return parameters
    .filter((parameter) => parameter.in === 'header' && fragment.has(parameter.name))
    .map((parameter) => [parameter.name, onlyValue(parameter) ?? 'h']);
}

/** Each call has its `way`, its `values`, whether it is `bare`, and `reach`, which gives its node. */
export function callsOf(app, operation) {
  const path = pathValues(operation);
  const query = queryValues(operation);
  const named = [...query, ...tellingHeaders(operation)];
  const ways = Object.entries(operation.id ? { chain: byChain, id: byId } : { chain: byChain });
  return ways.flatMap(([way, walk]) => {
    const reach = () => walk(app, operation, path);
    const bare = { way, bare: true, values: { path, query: new Map() }, reach };
    const full = { way, values: { path, query }, reach: () => reach()(Object.fromEntries(named)) };
    return named.length ? [bare, full] : [bare];
  });
}
