import { createNamer } from '../../util/namer.js';
import { singularOf } from '../../util/singular.js';
import type { Segment } from './path.js';
import type { RouteNode } from './route-node.js';

/** A segment as names use it. */
interface Word {
  isMember: boolean;
  text: string;
  singular: string;
}

/**
 * The source's names come first, and gaps last. Ties go by path, so the list's order is no matter.
 */
export function assignNames(nodes: readonly RouteNode[]): void {
  const words = new Map<Segment, Word>();
  const wordOf = (segment: Segment) =>
    words.get(segment) ?? (words.set(segment, toWord(segment)).get(segment) as Word);
  const rivals = new Map<string, RouteNode[]>();
  for (const node of nodes) {
    const wanted = givenName(node) ?? nameFromPath(node.segments.map(wordOf));
    if (rivals.has(wanted)) rivals.get(wanted)?.push(node);
    else rivals.set(wanted, [node]);
  }

  const claim = createNamer(rivals.keys());
  rivals.forEach((some, wanted) => {
    if (some.length > 1) some.sort(byPrecedence);
    some.forEach((node, rank) => {
      node.name = rank === 0 ? wanted : claim(wanted);
    });
  });
}

function givenName({ routes }: RouteNode): string | undefined {
  return routes.find(({ name }) => name)?.name;
}

function byPrecedence(a: RouteNode, b: RouteNode): number {
  // If two templates share a place, the one that `users(id)` leads to gets the plain name `user`.
  const rankOf = (node: RouteNode) =>
    givenName(node) ? 0 : !node.path ? 3 : node.rel?.startsWith('{') ? 2 : 1;
  const [first = '', second = ''] = [a, b].map(
    ({ path, segments }) => path?.shape ?? segments.map(({ key }) => key).join('/'),
  );
  return (
    rankOf(a) - rankOf(b) ||
    a.segments.length - b.segments.length ||
    Number(first > second) - Number(first < second)
  );
}

/** The name that Rails would give a path: `users`, `user`, `edit_user`, `user_articles`. */
function nameFromPath(path: readonly Word[]): string {
  const before = path.at(-2);
  const last = path.at(-1);
  const isAction = before !== undefined && last !== undefined && !last.isMember;
  const isForm = isAction && (last.text === 'new' || last.text === 'edit');
  const isOnCollection = isAction && !before.isMember && isPlural(before) && !isPlural(last);
  const leads = isForm || isOnCollection;

  let name = leads ? last.text : '';
  for (let index = 0; index < path.length - Number(leads); index++) {
    const word = path[index] as Word;
    const next = path[index + 1];
    const isOne = next !== undefined && (next.isMember || (isForm && next === last));
    const part = word.isMember
      ? memberPart(word, path[index - 1], next)
      : isOne
        ? word.singular
        : word.text;
    if (part) name = name ? `${name}_${part}` : part;
  }
  return name || 'root';
}

/** A member is named by its collection, unless that would give both the same name. */
function memberPart({ text }: Word, before: Word | undefined, next: Word | undefined): string {
  return before && !before.isMember && (next || isPlural(before)) ? '' : text;
}

function isPlural({ text, singular }: Word): boolean {
  return text !== singular;
}

function toWord({ isMember, params, text: written }: Segment): Word {
  const text = snakeCase(isMember ? params.join('_') : written);
  return { isMember, text, singular: singularOf(text) };
}

/** Anything beyond ASCII counts as a letter. */
function snakeCase(text: string): string {
  if (/^[a-z]+$/.test(text)) return text;
  const words = text.replace(/([a-z])([A-Z])/g, '$1_$2').match(/[a-z\d\u0080-\uffff]+/gi);
  return words?.join('_').toLowerCase() ?? '';
}
