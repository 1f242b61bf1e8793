import { createNamer } from '../../util/namer.js';
import type { Step } from './path.js';
import type { Branch } from './route-node.js';

/** A step as names use it. */
interface Word {
  isMember: boolean;
  text: string;
  singular: string;
}

/** The source's names come first, and gaps last. Ties go by path, so the list's order is no matter. */
export function assignNames(branches: readonly Branch[]): void {
  const words = new Map<Step, Word>();
  const wordOf = (step: Step) =>
    words.get(step) ?? (words.set(step, toWord(step)).get(step) as Word);
  const rivals = new Map<string, Branch[]>();
  for (const branch of branches) {
    const wanted = givenName(branch) ?? nameFromPath(branch.steps.map(wordOf));
    if (rivals.has(wanted)) rivals.get(wanted)?.push(branch);
    else rivals.set(wanted, [branch]);
  }

  const claim = createNamer(rivals.keys());
  rivals.forEach((some, wanted) => {
    if (some.length > 1) some.sort(byPrecedence);
    some.forEach((branch, rank) => {
      branch.name = rank === 0 ? wanted : claim(wanted);
    });
  });
}

function givenName({ routes }: Branch): string | undefined {
  return routes.find(({ name }) => name)?.name;
}

function byPrecedence(a: Branch, b: Branch): number {
  // A member goes before a second template in its place, whose rel is its variable.
  const rankOf = (branch: Branch) =>
    givenName(branch) ? 0 : !branch.path ? 3 : branch.rel?.startsWith('{') ? 2 : 1;
  const [first = '', second = ''] = [a, b].map(
    ({ path, steps }) => path?.shape ?? steps.map(({ key }) => key).join('/'),
  );
  return (
    rankOf(a) - rankOf(b) ||
    a.steps.length - b.steps.length ||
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

/** The endings of plurals, and what becomes of each. The first that fits counts. */
const singularEndings = Object.entries({
  ...{ news: 'news', series: 'series', species: 'species', people: 'person', children: 'child' },
  ...{
    menus: 'menu',
    movies: 'movie',
    cookies: 'cookie',
    caches: 'cache',
    quizzes: 'quiz',
    heroes: 'hero',
  },
  ...{ statuses: 'status', aliases: 'alias', buses: 'bus', analyses: 'analysis', indices: 'index' },
  ...{ sses: 'ss', shes: 'sh', ches: 'ch', xes: 'x', ies: 'y' },
  ...{ ss: 'ss', us: 'us', sis: 'sis', alias: 'alias', s: '' },
});

function singularOf(text: string): string {
  const rule = singularEndings.find((entry) => text.endsWith(entry[0]));
  return (rule && text.slice(0, -rule[0].length) + rule[1]) || text;
}

function toWord({ isMember, params, text: written }: Step): Word {
  const text = snakeCase(isMember ? params.join('_') : written);
  return { isMember, text, singular: singularOf(text) };
}

/** Anything beyond ASCII counts as a letter. */
function snakeCase(text: string): string {
  if (/^[a-z]+$/.test(text)) return text;
  const words = text.replace(/([a-z])([A-Z])/g, '$1_$2').match(/[a-z\d\u0080-\uffff]+/gi);
  return words?.join('_').toLowerCase() ?? '';
}
