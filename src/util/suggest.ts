import { excerpt, quote } from './text.js';

const maxChoices = 30;

/** Sentences for an unknown name: the nearest of the choices, and then the choices. */
export function suggest(name: string, choices: readonly string[], heading = 'Choices'): string {
  if (choices.length === 0) return '';
  const typed = comparable(name);
  const nearest =
    misspeltOf(name, choices) ?? choices.find((choice) => choice.toLowerCase().includes(typed));
  const guess = nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
  return `${guess} ${heading}: ${listOf(choices)}.`;
}

/** A list for people, cut short if it is long. */
export function listOf(names: readonly string[]): string {
  const shown = names.slice(0, maxChoices).map((name) => excerpt(name, 80));
  const more = names.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The choice that a name is likeliest to be a typo of, if it is near any. */
export function misspeltOf(name: string, choices: readonly string[]): string | undefined {
  const typed = comparable(name);
  let nearest: string | undefined;
  let least = Math.max(2, typed.length / 2);
  for (const choice of choices) {
    if (Math.abs(choice.length - typed.length) >= least) continue;
    const distance = editDistance(typed, choice.toLowerCase());
    if (distance < least) {
      nearest = choice;
      least = distance;
    }
  }
  return nearest;
}

/** A name in lower case, cut short so that a very long one is quick to compare. */
function comparable(name: string): string {
  return name.slice(0, 64).toLowerCase();
}

/** The number of insertions, deletions, changes and swaps of neighbours between two words. */
function editDistance(a: string, b: string): number {
  // `rows[i][j]` is the distance between the first i letters of `a` and the first j of `b`.
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  const at = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const change = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = isSwapped ? at(i - 2, j - 2) + 1 : Infinity;
      const deletion = at(i - 1, j) + 1;
      const insertion = at(i, j - 1) + 1;
      row.push(Math.min(deletion, insertion, change, swap));
    }
  }
  return at(a.length, b.length);
}
