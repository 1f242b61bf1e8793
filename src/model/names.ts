import type { Step } from './route-path.js';

/** The name that Rails would give a path: `users`, `user`, `edit_user`, `user_articles`. */
export function nameFromPath(steps: readonly Step[]): string {
  const words = steps.flatMap((step, index) => {
    const next = steps[index + 1];
    if (!step.isMember)
      return next?.isMember ? singular(snakeCase(step.text)) : snakeCase(step.text);
    const before = steps[index - 1];
    const isNamedByCollection =
      before && !before.isMember && (next !== undefined || isPlural(snakeCase(before.text)));
    return isNamedByCollection ? [] : snakeCase(step.params.join('_'));
  });

  const [before, last] = [steps.at(-2), steps.at(-1)];
  const action = words.at(-1) ?? '';
  if (before && last && !last.isMember) {
    const owner = words.slice(0, -1).join('_');
    if (action === 'new' || action === 'edit') return `${action}_${singular(owner)}`;
    const isOnCollection =
      !before.isMember && isPlural(snakeCase(before.text)) && !isPlural(action);
    if (isOnCollection && action) return `${action}_${owner}`;
  }
  return words.filter(Boolean).join('_') || 'root';
}

function snakeCase(text: string): string {
  const words = text.replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2').match(/[\p{L}\p{N}]+/gu);
  return words?.join('_').toLowerCase() ?? '';
}

const singularEndings: [RegExp, string][] = [
  [/(?<![a-z])(news|series|species)$|(?:ss|us|sis)$(?<!menus)/, '$&'],
  [/(?<![a-z])people$/, 'person'],
  [/(?<![a-z])children$/, 'child'],
  [/(movie|cookie|cache)s$/, '$1'],
  [/(status|alias|(?<![a-z])bus|ss|sh|ch|x|zz)es$/, '$1'],
  [/([^aeiou])ies$/, '$1y'],
  [/(?<=.)s$/, ''],
];

function singular(word: string): string {
  const rule = singularEndings.find(([ending]) => ending.test(word));
  return rule ? word.replace(...rule) : word;
}

function isPlural(word: string): boolean {
  return singular(word) !== word;
}

/** Hands out each name once: `user`, then `user_2`. */
export function createNamer(): (wanted: string) => string {
  const counts = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    while (counts.has(name)) {
      const count = (counts.get(wanted) ?? 1) + 1;
      counts.set(wanted, count);
      name = `${wanted}_${count}`;
    }
    counts.set(name, 1);
    return name;
  };
}
