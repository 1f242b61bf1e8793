import { resolveUrl } from '../../http/urls.js';
import { accessTo, literalOf } from '../../util/identifiers.js';
import { fieldsOf } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import type { Shortfall } from '../errors.js';
import type { Stated } from '../options.js';
import type { Place, Plan, Spot } from '../plan.js';
import { idKeyOf, isBlank, isWhole } from '../values.js';
import { likelyParam } from './cursor.js';
import type { Field } from './fields.js';
import { cursorsIn, namesake } from './leads.js';
import { isSizeByGraphQl, type Param } from './params.js';
import { familyOf, offsetParam, pageNameBeside, pageParam } from './position.js';
import { type Clues, nextLinkName, type PageWithClues } from './signs.js';
import { hasWord, means, numberIn } from './vocabulary.js';

// The plans that an error prints, as code to paste, with the real paths of the page.

/** How the reading stood when it fell short. */
export interface Situation {
  page: PageWithClues;
  params: readonly Param[];
  stated: Stated;
  plan: Plan | undefined;
  /** Whether the plan has led to a second page, and so is the right one. */
  hasWorked: boolean;
  /** The param that was sent, and changed nothing. */
  failed: Place | undefined;
}

/** The fields of a plan, each as code. */
type Printed = Record<string, string>;

const maxCursors = 3;

export function adviceFor({ doubt }: Shortfall, situation: Situation): string {
  const { hasWorked, stated } = situation;
  const { more, isNextEmpty } = situation.page.signs;
  const saysItIsAll = more === false || isNextEmpty;
  const isWayNotAtFault = hasWorked || (saysItIsAll && !stated.by);
  if (doubt === 'number' && isWayNotAtFault) {
    const own = stated.by
      ? 'add total: false to your paging.'
      : `pass:\n${lineOf({ total: 'false' })}`;
    return `If that number is an estimate or means something else, ${own}`;
  }
  const lines = [...new Set(plansFor(situation).map(lineOf))];
  const which = lines.length > 1 ? 'one of these' : 'this';
  return [
    `Say how it is paged, with ${which}. Check the name in param against the API's documentation.`,
    ...lines,
    ...(hasWorked ? [] : ['If this is the only page, pass:', '  { paging: false }']),
  ].join('\n');
}

function lineOf(plan: Printed): string {
  const fields = Object.entries(plan).map(([name, code]) => `${name}: ${code}`);
  return printable(`  { paging: { ${fields.join(', ')} } }`);
}

function plansFor(situation: Situation): Printed[] {
  const { signs } = situation.page;
  const all = cursorsIn(signs.fields, situation.params);
  const sure = all.filter((field) => means(field, 'nextCursor'));
  const likeliest = [sure, all, looseCursors(situation)].find((fields) => fields.length > 0) ?? [];
  const cursors = likeliest.slice(0, maxCursors);
  const shown = [...byLink(situation), ...cursors.map((field) => byCursor(field, situation))];
  const showsTheWay = shown.length > 0 && (all.length > 0 || hasNextLink(signs));
  return showsTheWay ? shown : [...shown, ...byLastId(situation), ...byPosition(situation)];
}

function hasNextLink({ leads }: Clues): boolean {
  return leads.some(({ name }) => name === nextLinkName);
}

function byLink({ page, plan, stated }: Situation): Printed[] {
  const { request, signs } = page;
  const wasFollowed = plan?.by === 'link' && !stated.from;
  if (hasNextLink(signs)) return wasFollowed ? [] : [{ by: "'link'" }];

  /** An address of this same collection, with another query. */
  function leadsOn(field: Field): boolean {
    if (hasWord(field, 'self', 'first', 'last', 'previous', 'before')) return false;
    const url = String(field.value).includes('?') && resolveUrl(String(field.value), request.url);
    return url ? url.pathname === request.url.pathname && url.href !== request.url.href : false;
  }
  return signs.fields
    .filter(leadsOn)
    .map(({ source }) => ({ by: "'link'", from: codeFor(source) }));
}

/** Fields that are not taken for a cursor unasked, as HubSpot's `vid-offset`, but may be one. */
function looseCursors({ page, params }: Situation): Field[] {
  const sent = [page.request.sent?.value, ...params.map(({ value }) => value)].map(String);
  return page.signs.fields
    .filter((field) => hasWord(field, 'token', 'cursor', 'offset', 'end', 'last'))
    .filter((field) => !hasWord(field, 'previous') && !means(field, 'pageTotal', 'last'))
    .filter(({ value }) => typeof value === 'string' || typeof value === 'number')
    .filter(({ value }) => !isBlank(value) && !sent.includes(String(value)));
}

function byCursor(field: Field, situation: Situation): Printed {
  const params = situation.params.filter((param) => !isSizeByGraphQl(param));
  const known = namesake(field, params) ?? likelyParam(field, params);
  const stated = situation.stated.by === 'cursor' ? situation.stated.param : undefined;
  const usual = usualParamFor(field);
  const names = [stated, known?.path.join('.'), besideSize(usual, situation), usual];
  return { by: "'cursor'", param: firstUntried(names, situation), from: codeFor(field.source) };
}

const nextPrefix = /^(?:x-)?next[_-]?/i;

/** `nextPageToken` goes in `pageToken`, and GraphQL's `endCursor` in `after`. */
function usualParamFor(field: Field): string {
  if (hasWord(field, 'end') && hasWord(field, 'cursor')) return 'after';
  if (field.name.startsWith('LastEvaluated'))
    return field.name.replace('LastEvaluated', 'ExclusiveStart');
  const rest = field.name.replace(nextPrefix, '');
  if (rest === '') return isWhole(field.value) ? 'page' : 'cursor';
  return rest === field.name ? rest : rest.charAt(0).toLowerCase() + rest.slice(1);
}

function byLastId(situation: Situation): Printed[] {
  const { signs, items } = situation.page;
  const idKey = idKeyOf(fieldsOf(items?.at(-1)));
  if (!idKey || !signs.more) return [];
  const from = `(body) => body${signs.listPath.map(accessTo).join('')}.at(-1)?.${idKey}`;
  return [{ by: "'cursor'", param: firstUntried(['starting_after'], situation), from }];
}

function byPosition(situation: Situation): Printed[] {
  const { page, params } = situation;
  const offset = offsetParam(page.signs, params)?.path.join('.');
  const number = pageParam(page.signs, params)?.path.join('.');
  const size = numberIn(params, 'size');
  const usualPage = size?.in === 'body' ? besideSize('page', situation) : pageNameBeside(size);
  const plans = [
    { by: "'offset'", param: firstUntried([offset, besideSize('offset', situation)], situation) },
    { by: "'page'", param: firstUntried([number, usualPage], situation) },
  ];
  // Some servers call it an offset, and count pages in it.
  const { plan, failed } = situation;
  if (plan?.by === 'offset' && failed)
    plans.push({ by: "'page'", param: literalOf(failed.path.join('.')) });
  return page.signs.pageTotal === undefined ? plans : plans.reverse();
}

/** Beside `page[size]`, an offset is `page[offset]`. Beside `variables.first`, `variables.offset`. */
function besideSize(name: string, { params }: Situation): string {
  const size = numberIn(params, 'size');
  if (size?.in === 'body') return [...size.path.slice(0, -1), name].join('.');
  const family = familyOf(size);
  return family ? `${family}[${name}]` : name;
}

/** The first of some names that has not been seen to change nothing, or else a blank to fill in. */
function firstUntried(names: (string | undefined)[], { failed, stated }: Situation): string {
  // If the caller's own name has failed, another guess of ours would not help.
  const untried = failed && stated.param ? [] : names;
  return literalOf(untried.find((name) => name && name !== failed?.path.join('.')) ?? '…');
}

function codeFor({ header, path }: Spot): string {
  if (header === undefined) return literalOf(path.join('.'));
  const text = `response.headers.get(${literalOf(header)})`;
  const value = path.length === 0 ? text : `JSON.parse(${text})${path.map(accessTo).join('')}`;
  return `(body, response) => ${value}`;
}
