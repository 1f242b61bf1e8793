import type { Route } from '../model/routes/route.js';
import { buildTree } from '../model/routes/tree.js';
import { originOf } from '../template/sections.js';
import { type Fields, fieldsOf, itemsOf, scalarOf } from '../util/objects.js';
import { nameOfRel, splitOnce } from '../util/text.js';
import type { Reader } from './reader.js';

/** JSON Home (draft-nottingham-json-home), which OpenStack's Keystone serves. */
export const jsonHome: Reader = {
  recognizes: (data) => resourcesOf(data).some(([, resource]) => addressOf(resource)),

  read: (data, { url }) =>
    buildTree(
      resourcesOf(data).flatMap(([rel, resource]): Route[] => {
        const written = addressOf(resource);
        if (!written) return [];
        const [literal = '', variables = ''] = written.split(/(?=\{)(.*)/s);
        const isRelative = url && !written.startsWith('/') && originOf(written) === undefined;
        const address = isRelative ? resolved(literal, url) + variables : written;
        const base = originOf(address);
        const allowed = itemsOf(fieldsOf(resource.hints).allow).map(scalarOf);
        const methods = allowed
          .map((name) => name.toUpperCase())
          .filter((name) => /^[A-Z-]+$/.test(name));
        const path = address.slice(base?.length).replace(/^(?![/{])/, '/');
        return [{ name: nameOfRel(rel), alias: rel, base, path, methods }];
      }),
    ),
};

/** The path and the query that a relative address means. */
function resolved(relative: string, url: string | URL): string {
  const [path, query] = splitOnce(relative, '?');
  return new URL(path || '.', url).pathname + (query === undefined ? '' : `?${query}`);
}

function resourcesOf(data: unknown): [rel: string, resource: Fields][] {
  return Object.entries(fieldsOf(fieldsOf(data).resources)).map(([rel, value]) => [
    rel,
    fieldsOf(value),
  ]);
}

/** The early drafts wrote `href-template`, and Keystone still does. */
function addressOf(resource: Fields): string {
  return scalarOf(resource.href ?? resource.hrefTemplate ?? resource['href-template']);
}
