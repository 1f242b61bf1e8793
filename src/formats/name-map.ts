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

/** The shortest description: `{ users: 'http://example.com/users/{user}' }`. */
export const nameMap: Reader = {
  recognizes: (data) => isPlainObject(data) && Object.values(data).some(isAddress),

  read(data) {
    const entries = new Map(Object.entries(data as object));
    const tree = buildTree(Array.from(entries, ([name, pattern]) => toRoute(name, pattern)));
    const isEntry = ({ name }: ResourceTemplateData) => name !== undefined && entries.has(name);

    return mapTree(tree, (template) => {
      const member = template.resource_templates?.find((child) => !child.rel && isEntry(child));
      return template.pass_through && template.rel && member ? asCollection(template) : template;
    }).map((template) => {
      // From the root, an entry's name must lead to that entry, not to a segment spelled the same.
      const { rel, name, resource_templates: children = [] } = template;
      const leadsToEntry = name === rel || (!name && children.some((child) => child.name === rel));
      return rel && entries.has(rel) && !leadsToEntry
        ? compact({ ...template, rel: name ? undefined : children.find(isEntry)?.name })
        : template;
    });
  },
};

function isAddress(value: unknown): value is string {
  return (
    typeof value === 'string' && /^(?:https?:\/\/|\/|\{[+/]|\(\/|\{\w+\}:\/\/)/i.test(value.trim())
  );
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

/** The gap before an entry's last variable. It has no name, since it shares the entry's. */
function asCollection(gap: ResourceTemplateData) {
  return {
    ...gap,
    name: undefined,
    pass_through: false,
    path_template: `${gap.path_template}/`,
    uri_template: gap.uri_template && `${gap.uri_template}/`,
  };
}
