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

/** The lower-case letter and the capital between two words of `camelCase`. */
const camelHump = /([a-z])([A-Z])/g;
/** Anything beyond ASCII counts as a letter. */
const lettersAndDigits = /[a-z\d\u0080-\uffff]+/gi;

/**
 * Gives each node the name that its route has, or else one made from its path. If several want
 * `user`, the first by precedence gets it, and the others are `user_2` and so on.
 */
export function assignNames(nodes: readonly RouteNode[]): void {
  // A node shares its segments with its descendants, so each is turned into a word only once.
  const words = new Map<Segment, Word>();
  function wordOf(segment: Segment): Word {
    const word = words.get(segment) ?? toWord(segment);
    words.set(segment, word);
    return word;
  }

  const rivalsByName = new Map<string, RouteNode[]>();
  for (const node of nodes) {
    const wanted = givenName(node) ?? nameFromPath(node.segments.map(wordOf));
    const rivals = rivalsByName.get(wanted);
    if (rivals) rivals.push(node);
    else rivalsByName.set(wanted, [node]);
  }

  const claim = createNamer(rivalsByName.keys());
  rivalsByName.forEach((rivals, wanted) => {
    if (rivals.length > 1) rivals.sort(byPrecedence);
    rivals.forEach((node, place) => {
      node.name = place === 0 ? wanted : claim(wanted);
    });
  });
}

function givenName({ routes }: RouteNode): string | undefined {
  return routes.find(({ name }) => name)?.name;
}

/** Ties go to the shorter path and then by the alphabet, so the list's order changes no name. */
function byPrecedence(a: RouteNode, b: RouteNode): number {
  return rankOf(a) - rankOf(b) || a.segments.length - b.segments.length || byShape(a, b);
}

/** The lower the rank, the better a node's claim to its name. */
function rankOf(node: RouteNode): number {
  const ranks = { named: 0, ordinary: 1, variant: 2, gap: 3 };
  if (givenName(node)) return ranks.named;
  if (!node.path) return ranks.gap;
  // If two templates share a place, the one that `users(id)` leads to gets the plain name `user`.
  // The other has a rel such as `{login}`.
  return node.rel?.startsWith('{') ? ranks.variant : ranks.ordinary;
}

function byShape(a: RouteNode, b: RouteNode): number {
  const first = shapeOfNode(a);
  const second = shapeOfNode(b);
  if (first === second) return 0;
  return first < second ? -1 : 1;
}

function shapeOfNode({ path, segments }: RouteNode): string {
  return path?.shape ?? segments.map(({ key }) => key).join('/');
}

/** The name that Rails would give a path: `users`, `user`, `edit_user`, `user_articles`. */
function nameFromPath(path: readonly Word[]): string {
  const before = path.at(-2);
  const last = path.at(-1);
  const parts = path.map((word, index) => partOfName(word, path[index - 1], path[index + 1]));

  if (before && last && !last.isMember) {
    // `/users/new` is the form for one user: `new_user`.
    const isForm = last.text === 'new' || last.text === 'edit';
    if (isForm && !before.isMember) parts[parts.length - 2] = before.singular;
    if (isForm || isActionOnCollection(before, last)) {
      parts.pop();
      parts.unshift(last.text);
    }
  }
  return parts.filter(Boolean).join('_') || 'root';
}

/** `/users/search`, which is named `search_users`. */
function isActionOnCollection(before: Word, last: Word): boolean {
  return !before.isMember && isPlural(before) && !isPlural(last);
}

/** What one segment adds to a name, given its neighbours. It may add nothing. */
function partOfName(word: Word, before: Word | undefined, next: Word | undefined): string {
  if (!word.isMember) return next?.isMember ? word.singular : word.text;
  const followsCollection = before !== undefined && !before.isMember;
  if (!followsCollection) return word.text;
  // `/users/{id}` is `user`. But `/news/{id}` is `news_id`, since `news` is the collection's name.
  const wouldRepeatName = next === undefined && !isPlural(before);
  return wouldRepeatName ? word.text : '';
}

function isPlural({ text, singular }: Word): boolean {
  return text !== singular;
}

function toWord({ isMember, params, text: written }: Segment): Word {
  const text = snakeCase(isMember ? params.join('_') : written);
  return { isMember, text, singular: singularOf(text) };
}

function snakeCase(text: string): string {
  if (/^[a-z]+$/.test(text)) return text;
  const words = text.replace(camelHump, '$1_$2').match(lettersAndDigits);
  return words?.join('_').toLowerCase() ?? '';
}
