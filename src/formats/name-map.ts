import { DescriptionError } from '../errors.js';
import { mapTree, type ResourceTemplateData } from '../model/data.js';
import type { Route } from '../model/routes/route.js';
import { buildTree } from '../model/routes/tree.js';
import { colonToTemplate, isColonPattern } from '../template/colon.js';
import { parseTemplate } from '../template/parse.js';
import { originOf } from '../template/sections.js';
import { compact, isPlainObject } from '../util/objects.js';
import { messageOf, quote } from '../util/text.js';
import type { Reader } from './reader.js';

/** How an address begins: `https://`, `/`, `{+base}`, `{/id}`, `(/:locale)` or `{scheme}://`. */
const addressStart = /^(?:https?:\/\/|\/|\{[+/]|\(\/|\{\w+\}:\/\/)/i;

/** The shortest description: `{ users: 'http://example.com/users/{user}' }`. */
export const nameMap: Reader = {
  recognizes: (data) => isPlainObject(data) && Object.values(data).some(isAddress),

  read(data) {
    const entries = new Map(Object.entries(data as object));
    const tree = buildTree(Array.from(entries, ([name, pattern]) => toRoute(name, pattern)));
    const isEntry = ({ name }: ResourceTemplateData) => name !== undefined && entries.has(name);

    const withCollections = mapTree(tree, (template) => {
      const member = template.resource_templates?.find((child) => !child.rel && isEntry(child));
      return template.pass_through && template.rel && member ? asCollection(template) : template;
    });

    // From the root, an entry's name must lead to that entry. So with `{ users: '/people', admins:
    // '/users/admins' }`, the segment `users` gives up its rel.
    return withCollections.map((template) => {
      const { rel, name, resource_templates: children = [] } = template;
      if (!rel || !entries.has(rel)) return template;
      const leadsToEntry = name ? name === rel : children.some((child) => child.name === rel);
      if (leadsToEntry) return template;
      return compact({ ...template, rel: name ? undefined : children.find(isEntry)?.name });
    });
  },
};

function isAddress(value: unknown): value is string {
  return typeof value === 'string' && addressStart.test(value.trim());
}

function toRoute(name: string, value: unknown): Route {
  if (!isAddress(value)) {
    throw new DescriptionError(
      `The entry ${quote(name)} of the name map must be a URL or a path, such as '/users/{user}'`,
    );
  }
  try {
    const address = value.trim();
    const base = originOf(address) ?? /^\{\+\w+\}/.exec(address)?.[0];
    const rest = address.slice(base?.length) || '/';
    const path = isColonPattern(rest) ? colonToTemplate(rest) : rest;
    parseTemplate(path, 'draft');
    return { name, base, path, methods: [], distinct: true };
  } catch (cause) {
    throw new DescriptionError(`The entry ${quote(name)} is broken. ${messageOf(cause)}`, {
      cause,
    });
  }
}

/**
 * Makes a resource of `/users/`, where the map has only `users: '/users/{user}'`. It gets no name,
 * because `users` is that of the entry.
 */
function asCollection(gap: ResourceTemplateData) {
  return {
    ...gap,
    name: undefined,
    pass_through: false,
    path_template: `${gap.path_template}/`,
    uri_template: gap.uri_template && `${gap.uri_template}/`,
  };
}
