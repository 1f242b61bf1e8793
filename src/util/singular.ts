/** The endings of plurals, and what becomes of each. The first that fits counts. */
const singularEndings = Object.entries({
  // Irregular words.
  news: 'news',
  series: 'series',
  species: 'species',
  people: 'person',
  children: 'child',
  // Words that the general endings below would get wrong.
  menus: 'menu',
  movies: 'movie',
  cookies: 'cookie',
  caches: 'cache',
  quizzes: 'quiz',
  heroes: 'hero',
  statuses: 'status',
  aliases: 'alias',
  buses: 'bus',
  analyses: 'analysis',
  indices: 'index',
  // Plurals that add more than an s.
  sses: 'ss',
  shes: 'sh',
  ches: 'ch',
  xes: 'x',
  ies: 'y',
  // Singulars that end in an s.
  ss: 'ss',
  us: 'us',
  sis: 'sis',
  alias: 'alias',
  s: '',
});

/** The singular of an English word in lower case, or the word itself if it is no plural. */
export function singularOf(word: string): string {
  const rule = singularEndings.find(([ending]) => word.endsWith(ending));
  if (!rule) return word;
  const [ending, replacement] = rule;
  return word.slice(0, -ending.length) + replacement || word;
}
