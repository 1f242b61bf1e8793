import { fieldsOf, isPlainObject } from '../../util/objects.js';

/** The names that pages give to their list, the likeliest first. */
export const usualLists = [
  ...['results', 'data', 'items', 'value', 'features', 'collections', 'member', 'hydra:member'],
  ...['entities', 'records', 'content', 'values', 'hits', 'result', 'entry', 'entries'],
];
const neverItems =
  /^(?:_?links?|included|errors|warnings|class|actions|sort|facets|schemas|unreachable|@context)$/i;
/** The names of an object that holds the whole page. */
const wrappers = ['data', 'result', 'results', 'response', 'hits', 'd'];
const pagingName = /^(?:next|total|pagin|cursor)/i;
const maxDepth = 3;

type Kind = 'list' | 'scalars' | 'empty' | 'object' | 'other';
const listKinds: Kind[] = ['list', 'scalars', 'empty'];

/** A body or its schema, as far as finding the items needs to know it. */
export interface Outline<Value> {
  fieldsOf(value: Value): [string, Value][];
  kindOf(value: Value): Kind;
}

export const ofData: Outline<unknown> = {
  fieldsOf: (value) => Object.entries(fieldsOf(value)),
  kindOf(value) {
    if (!Array.isArray(value)) return isPlainObject(value) ? 'object' : 'other';
    if (value.length === 0) return 'empty';
    return typeof value[0] === 'object' ? 'list' : 'scalars';
  },
};

/** One object of a page, as the rules below look at it. */
interface Level {
  /** The names of all its fields. */
  keys: string[];
  /** The names of the fields of some kinds that could hold the items. */
  named(...kinds: Kind[]): string[];
  keysWithin(name: string): string[];
  listsWithin(name: string): string[][];
}

/** The ways from a page to each list that may be its items. A page is clear if there is exactly one. */
export function listPaths<Value>(page: Value, outline: Outline<Value>, depth = 0): string[][] {
  if (listKinds.includes(outline.kindOf(page))) return [[]];
  const all = outline.fieldsOf(page);
  const fields = new Map(all.filter(([name]) => !neverItems.test(name)));
  const keysOf = (value: Value | undefined) =>
    value === undefined ? [] : outline.fieldsOf(value).map(([name]) => name);
  const level: Level = {
    keys: all.map(([name]) => name),
    named: (...kinds) =>
      [...fields]
        .filter(([, value]) => kinds.includes(outline.kindOf(value)))
        .map(([name]) => name),
    keysWithin: (name) => keysOf(fields.get(name)),
    listsWithin(name) {
      const value = fields.get(name);
      if (value === undefined || depth === maxDepth) return [];
      return listPaths(value, outline, depth + 1).map((path) => [name, ...path]);
    },
  };
  for (const rule of [embeddedLists, ownLists]) {
    const paths = rule(level);
    if (paths.length > 0) return paths;
  }
  return loneMember(level) ?? wrappedLists(level, fields.size);
}

function usualListOf({ keys, named }: Level): string | undefined {
  const lists = named(...listKinds);
  // Redfish's collections may have other lists too.
  if (lists.includes('Members') && keys.includes('Members@odata.count')) return 'Members';
  return usualLists.find((name) => lists.includes(name));
}

/** HAL's lists. Beside a list with a usual name, `_embedded` holds only what its items refer to. */
function embeddedLists(level: Level): string[][] {
  if (!level.named('object').includes('_embedded')) return [];
  if (level.named('list').includes(usualListOf(level) ?? '')) return [];
  return level.listsWithin('_embedded').filter((path) => path.length === 2);
}

function ownLists(level: Level): string[][] {
  const usual = usualListOf(level);
  if (usual) return [...rivalsOf(usual, level), usual].map((name) => [name]);
  // Beside a list of objects, a list of words is about the page.
  const ofObjects = level.named('list');
  const filled = ofObjects.length > 0 ? ofObjects : level.named('scalars');
  return [...filled, ...level.named('empty')].map((name) => [name]);
}

/** These names are the items even if they are empty, and a list beside them is of facets or the like. */
export function isSurelyItems(name: string | undefined): boolean {
  return name === 'data' || name === 'items' || name === 'results';
}

/** Lists that describe the items, and stand on an empty page too. */
const sideList = /bbox|fields|columns|headers|facet|filters|aggregation|suggestion|^@|^_/i;

/** The lists that may be the items, if the one with a usual name is empty. */
function rivalsOf(usual: string, { named }: Level): string[] {
  if (!named('empty').includes(usual)) return [];
  if (usual === 'Members') return [];
  if (isSurelyItems(usual)) return named('list').filter((name) => usualLists.includes(name));
  return named('list', 'scalars').filter((name) => !sideList.test(name));
}

export function isMemberName(name: string | undefined): boolean {
  return name === 'member' || name === 'hydra:member';
}

/** HAL and Hydra may have one object in the place of a list of one. */
function loneMember({ keys, named, keysWithin }: Level): string[][] | undefined {
  if (named('object').includes('_embedded')) {
    const rels = keysWithin('_embedded');
    return rels.length === 1 ? [['_embedded', ...rels]] : [];
  }
  const member = named('object').find(isMemberName);
  const isHydra = keys.some((key) => key.startsWith('@') || key.startsWith('hydra:'));
  return member && isHydra ? [[member]] : undefined;
}

function wrappedLists(level: Level, fieldCount: number): string[][] {
  const objects = level.named('object');
  const usual = wrappers.flatMap((name) => objects.filter((own) => own.toLowerCase() === name));
  const [wrapper] = fieldCount === 1 ? objects : usual;
  if (wrapper) return level.listsWithin(wrapper);

  // Any other object's list counts only if it has a usual name, as in `{ message, playlists: { items } }`,
  // or paging is mentioned beside it. Otherwise one resource would pass for a list of its author's tags.
  return objects.flatMap((name) => {
    const mentionsPaging = [...level.keys, ...level.keysWithin(name)].some((key) =>
      pagingName.test(key),
    );
    const hasUsualName = (path: string[]) => usualLists.includes(path.at(-1) ?? '');
    return level.listsWithin(name).filter((path) => mentionsPaging || hasUsualName(path));
  });
}
