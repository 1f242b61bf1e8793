import { essentialPathOf } from '../model/address/compile.js';
import type { Operation } from '../model/operation.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { plainText } from '../util/layout.js';
import { singularOf } from '../util/singular.js';
import { isFiller, isPlural, termOf, termsOf, wordsOf } from './search-terms.js';

export interface Searchable {
  template: ResourceTemplate;
  operation: Operation;
}

type Question = ReturnType<typeof readQuestion>;
type Indexed = ReturnType<typeof entryOf>;
type Action = [verbs: string[], methods: Record<string, number>];

/** Verbs that mean the same, and how well each method does what they ask. */
const actions: Action[] = [
  [wordsOf('get list show read fetch retrieve view find see'), { GET: 1 }],
  [wordsOf('create add new make post send upload'), { POST: 1, PUT: 0.7 }],
  [
    wordsOf('update edit change modify set rename replace patch put'),
    { PATCH: 1, PUT: 1, POST: 0.7 },
  ],
  [wordsOf('delete remove destroy'), { DELETE: 1 }],
];
/** How well each method fits a verb that is not listed, as in "publish a post". */
const anyChange = { POST: 0.7, PUT: 0.7, PATCH: 0.7, DELETE: 0.5 };

/** The candidates that fit a question, the best first. Those far behind the best are left out. */
export function rank(text: string, candidates: Searchable[]): Searchable[] {
  if (wordsOf(text).length === 0) return [];
  const question = readQuestion(text);
  const entries = candidates.map(entryOf);
  const rarityOf = raritiesIn(entries);
  const scored = entries
    .map((entry) => ({ candidate: entry.candidate, score: scoreOf(entry, question, rarityOf) }))
    .sort((a, b) => b.score - a.score);
  const threshold = (scored[0]?.score ?? 0) / 4;
  return scored.filter(({ score }) => score > threshold).map(({ candidate }) => candidate);
}

function readQuestion(text: string) {
  const all = wordsOf(text);
  const telling = all.filter((word) => !isFiller(word));
  const words = telling.length > 0 ? telling : all;
  // A verb comes before any article: "publish a post" has `publish`, and not `post`.
  const article = all.findIndex((word) => ['a', 'an', 'the'].includes(word));
  const leading = words.filter((word) => article < 0 || all.indexOf(word) < article);
  const known = leading.find(actionOf);
  const verb = known ?? words[0] ?? '';
  const isCommand = article > 0 && leading.length > 0 && !isPlural(verb);
  const [verbs, methods]: Action = actionOf(known) ?? [
    [verb],
    isCommand ? anyChange : { GET: 0.3 },
  ];
  const nouns = known ? words.toSpliced(words.indexOf(known), 1) : words;
  // A new thing is sent to its collection.
  const wantsCollection = verb === 'list' || verbs.includes('create') || nouns.some(isPlural);
  const shape = wantsCollection ? 'collection' : known && 'item';
  return { verb: termOf(verb), verbs, methods, nouns: nouns.map(termOf), shape };
}

function actionOf(word = ''): Action | undefined {
  return actions.find(([verbs]) => verbs.includes(word));
}

function entryOf(candidate: Searchable) {
  const { template, operation } = candidate;
  const { summary, description, tags = [], deprecated } = operation.documentation?.() ?? {};
  const address = essentialPathOf(template.address.path).replace(/\.json$|\/$/, '');
  const literals = address.replace(/\{[^}]*\}/g, '');
  // What it acts on: `issues`, in `/repos/{repo}/issues/{number}`.
  const subject = literals.split('/').findLast((segment) => wordsOf(segment).length > 0) ?? '';
  const prose = plainText(description);
  const headline = summary || (prose.split('. ')[0] ?? '');
  const [path, title] = [termsOf(literals), termsOf(headline)];
  return {
    candidate,
    deprecated,
    path,
    title,
    subject: termsOf(subject),
    ownVerbs: [singularOf(wordsOf(headline)[0] ?? ''), ...wordsOf(subject).filter(actionOf)],
    shape: !address.endsWith('}') && isPlural(wordsOf(subject).at(-1)) ? 'collection' : 'item',
    fields: [
      { weight: 1, terms: path },
      { weight: summary ? 1 : 0.8, terms: title },
      { weight: 0.8, terms: termsOf(operation.id ?? template.name ?? '') },
      { weight: 0.5, terms: termsOf(tags.join(' ')) },
      { weight: 0.3, terms: termsOf(prose) },
    ],
  };
}

/** Inverse document frequency: a term that most operations have says little. */
function raritiesIn(entries: Indexed[]): (term: string) => number {
  const counts = new Map<string, number>();
  for (const { path, title } of entries)
    for (const term of new Set([...path, ...title])) counts.set(term, (counts.get(term) ?? 0) + 1);
  return (term) => Math.log(1 + entries.length / (counts.get(term) ?? 1));
}

function scoreOf(entry: Indexed, question: Question, rarityOf: (term: string) => number): number {
  const { verb, verbs, methods, nouns, shape } = question;
  // How much of some terms fits, from 0 to 1. A rare term counts for more.
  const shareOf = (terms: string[], fit: (term: string) => number) => {
    const fitting = terms.reduce((sum, term) => sum + rarityOf(term) * fit(term), 0);
    const total = terms.reduce((sum, term) => sum + rarityOf(term), 0);
    return total > 0 ? fitting / total : 0;
  };
  const presenceOf = (term: string) =>
    Math.max(...entry.fields.map(({ weight, terms }) => weight * fitOf(term, terms)));
  // Some APIs do everything by POST. So `POST /users/delete` fits "remove" as well as a DELETE does.
  const ownVerb = entry.ownVerbs.find((word) => verbs.includes(word));
  const action = ownVerb ? 1 : (methods[entry.candidate.operation.method] ?? 0);
  const asked = [verb, ...nouns, ...termsOf(ownVerb ?? '')];
  const askedOf = (terms: string[]) =>
    shareOf(terms, (own) => Math.max(...asked.map((term) => fitOf(term, [own]))));

  const answered = nouns.length > 0 ? shareOf(nouns, presenceOf) : action;
  // What says no more than was asked wins: `/customers` over `/customers/{id}/cards`.
  const focus = 1 + askedOf(entry.subject) + askedOf(entry.path) + 0.7 * askedOf(entry.title);
  const shapeBonus = entry.shape === shape ? 0.4 : 0;
  const manner = 1 + 1.5 * action + shapeBonus + 0.2 * presenceOf(verb);
  return answered ** 1.5 * focus * manner * (entry.deprecated ? 0.5 : 1);
}

/** The start of a word counts for less than all of it. */
function fitOf(term: string, terms: string[]): number {
  if (terms.includes(term)) return 1;
  return term.length > 2 && terms.some((own) => own.startsWith(term)) ? 0.5 : 0;
}
