import { mapValues } from '../../util/objects.js';
import { singularOf } from '../../util/singular.js';
import { isWhole } from '../values.js';

// What the names of fields, headers and params mean for paging. A name is known by its words, in any
// order and spelling: `itemsTotal`, `total_count` and `X-Total-Results` are all a total.

/**
 * The ways to say each thing. A name fits if it has every word outside the brackets, and otherwise
 * only words within them. `a/b` is either word, and `*` is any.
 */
const phrases = {
  // What a page says
  total: [
    'total (item count number size length matched available all)',
    'matched (number item count)',
    'full/all/filter count (item)',
  ],
  /** A total, unless it only counts the items of this page. */
  count: ['count (item)', 'number item'],
  pageTotal: [
    'pages (total count number max available)',
    'page total/count (total count number)',
    'last/max page (number)',
  ],
  more: ['more (*)', 'has next (page item)', 'next (page exists available)', 'truncated (item)'],
  last: ['last (page)', 'end item/stream/list'],
  link: ['next (page pages item link)', 'after link'],
  previous: ['previous (page item link cursor token)', 'has previous (page)'],
  nextCursor: [
    'next (page pages forward item cursor token key id offset start after number index position continue max min batch skip from since)',
    'continue (token cursor key item)',
    'last evaluated (*)',
  ],
  /** A cursor that may as well be that of this page, or stand on the last page too. */
  cursor: [
    'cursor (page end after last item)',
    'page/scroll token/id',
    'token pagination',
    'after (start page)',
    'offset/position',
  ],

  // What both a page and a request may say
  offset: [
    'offset/skip (page item start number count)',
    'start (at index item position page number)',
    'first item (index)',
    'first/from',
  ],
  page: ['page (current number index)', 'current/number/p'],
  size: [
    'limit (page item)',
    'per page (item max count)',
    'page size/length (max)',
    'max/size/top/take/count/item/n (max item count)',
  ],

  // What a request may say
  cursorParam: [
    'cursor/continue (page next start after from item id key token)',
    'token page/next/pagination/skip/start (page next)',
    'exclusive start (*)',
    'scroll id',
  ],
  afterParam: ['after (start page id item key)', 'since/from/last/min id (seen)', 'last'],
  beforeParam: ['before (end page id item cursor)', 'max/until id'],
};

export type Meaning = keyof typeof phrases;

/** A field or a param, with the words of its name. */
export interface Named {
  name: string;
  words: readonly string[];
  value: unknown;
}

const synonyms = {
  item: 'items result results record records row rows entry entries element elements hit hits object objects doc docs resources entities values data',
  number: 'num nb no nr',
  matched: 'found matches matching filtered',
  link: 'url uri href path',
  cursor: 'cursors marker bookmark',
  continue: 'continuation resumption',
  start: 'starting begin',
  end: 'ending',
  previous: 'prev',
  length: 'len',
  max: 'maximum',
  count: 'cnt',
  pagination: 'paging pager paginate paginator',
};

/** Words that add nothing. `pagination` does only in `paginationToken`. */
const fillers = new Set(
  'x odata hydra meta metadata info response list of is the in str string collection pagination'.split(
    ' ',
  ),
);

const usualWords = new Map(
  Object.entries(synonyms).flatMap(([word, others]) =>
    others.split(' ').map((other) => [other, word] as const),
  ),
);
const knownWords = new Set([
  ...usualWords.keys(),
  ...fillers,
  ...(Object.values(phrases)
    .join()
    .match(/[a-z]{2,}/g) ?? []),
]);

/** A phrase, taken apart. A name needs one word of each list in `needed`. */
interface Pattern {
  needed: string[][];
  allowed: Set<string>;
}

const patterns = mapValues(phrases, (ways) =>
  ways.map((phrase): Pattern => {
    const [needed = '', others = ''] = phrase.split(/ \(|\)/);
    return {
      needed: needed.split(' ').map((word) => word.split('/')),
      allowed: new Set(`${needed} ${others}`.split(/[ /]/)),
    };
  }),
);

/** A name's words, each in its usual form. `subject` has those that name the items, as `users` may. */
export function wordsOf(name: string, subject: readonly string[] = []): string[] {
  if (name.length > 64) return [name];
  const spaced = name.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase();
  const parts = spaced.match(/[a-z\d]+/g) ?? [];
  const namesItems = (word: string) => !knownWords.has(word) && subject.includes(singularOf(word));
  return parts
    .flatMap((part) => splitCompound(part) ?? part)
    .map((word) => usualWords.get(word) ?? (namesItems(word) ? 'item' : word));
}

/** `nextpagetoken` as its words, since a header's name arrives in lower case. */
function splitCompound(text: string): string[] | undefined {
  if (knownWords.has(text)) return [text];
  for (let length = Math.min(text.length - 2, 12); length >= 2; length--) {
    const rest = knownWords.has(text.slice(0, length)) && splitCompound(text.slice(length));
    if (rest) return [text.slice(0, length), ...rest];
  }
  return undefined;
}

export function means({ words }: Pick<Named, 'words'>, ...meanings: Meaning[]): boolean {
  return meanings.some((meaning) => patterns[meaning]?.some((pattern) => fits(words, pattern)));
}

function fits(words: readonly string[], { needed, allowed }: Pattern): boolean {
  const hasNeeded = needed.every((choices) => choices.some((word) => words.includes(word)));
  if (!hasNeeded) return false;
  return allowed.has('*') || words.every((word) => allowed.has(word) || fillers.has(word));
}

export function hasWord({ words }: Pick<Named, 'words'>, ...wanted: string[]): boolean {
  return wanted.some((word) => words.includes(word));
}

/** The first of the fields or params with that meaning that holds a whole number. */
export function numberIn<Own extends Named>(
  all: readonly Own[],
  meaning: Meaning,
): (Own & { value: number }) | undefined {
  const found = all.find((named) => isWhole(named.value) && means(named, meaning));
  return found && { ...found, value: Number(found.value) };
}

/** Whether a word has to do with paging at all. */
export function isPagingWord(word: string): boolean {
  return knownWords.has(word);
}

/** The words that tell one name from another, as one text. */
export function gistOf(words: readonly string[], ...ignored: string[]): string {
  return words
    .filter((word) => !fillers.has(word) && !ignored.includes(word))
    .sort()
    .join(' ');
}

/** The words that may name a collection's items, given the names of its list and of its path. */
export function subjectOf(names: readonly string[]): string[] {
  return names.flatMap((name) => wordsOf(name)).map(singularOf);
}
