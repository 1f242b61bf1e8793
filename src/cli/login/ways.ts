import type { SecurityScheme } from '../../model/operation.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import { choose } from './questions.js';

/** How a secret is got. The order is that in which they are offered. */
const labels = {
  browser: 'In the browser',
  device: 'With a code, on another device',
  password: 'A username and password, traded for a token',
  client: "A client's id and secret",
  basic: 'A username and password',
  key: 'A key',
  token: 'A token',
};

export type Method = keyof typeof labels;

/** How to get the secret of one scheme. There is no scheme if the description names none. */
export interface Way {
  method: Method;
  scheme: SecurityScheme | undefined;
}

/** What the flags of `pathto login` say about the way. */
export interface Wishes {
  isDevice: boolean;
  hasIssuer: boolean;
  hasClientId: boolean;
}

const oAuthMethods: Method[] = ['browser', 'device', 'password', 'client'];

/**
 * The ways that together log in: one, unless the API wants several secrets at once. `hasRivals` tells
 * whether the description has other schemes that a secret could be taken to be for.
 */
export async function chooseWays(
  alternatives: SecurityScheme[][],
  wishes: Wishes,
): Promise<{ ways: Way[]; hasRivals: boolean }> {
  const hasRivals = new Set(alternatives.flat().map(({ name }) => name)).size > 1;
  const all = alternatives.flatMap((schemes) =>
    combinations(schemes.map((scheme) => waysOf(scheme, wishes))),
  );
  const wantsOAuth = wishes.isDevice || wishes.hasIssuer || wishes.hasClientId;
  const fitting = wantsOAuth
    ? all.filter((ways) => ways.some(isOAuth))
    : preferring(all, isNoSession);
  // A client's id is given for a person's login, since the client's own asks for it anyway.
  const choices = distinct(
    wantsOAuth ? preferring(fitting, (ways) => ways.some(needsPerson)) : fitting,
  );

  const [first, second] = choices.sort((a, b) => rankOf(a) - rankOf(b));
  if (!first) return { ways: [undescribedWay(wishes)], hasRivals };
  const ways = second ? await choose('There are several ways to log in.', choices, labelOf) : first;
  return { ways, hasRivals };
}

function waysOf(scheme: SecurityScheme, wishes: Wishes): Way[] {
  return methodsOf(scheme, wishes).map((method) => ({ method, scheme }));
}

function methodsOf(scheme: SecurityScheme, { isDevice, hasIssuer }: Wishes): Method[] {
  if (scheme.type === 'unusable') return [];
  if (scheme.type !== 'bearer') return [scheme.type === 'basic' ? 'basic' : 'key'];
  if (isDevice) return ['device'];
  if (hasIssuer) return ['browser'];
  const isOffered: [Method, unknown][] = [
    ['browser', scheme.browserFlow ?? scheme.metadataUrl],
    ['device', scheme.deviceFlow && !scheme.browserFlow],
    ['password', scheme.passwordUrl],
    ['client', scheme.clientCredentialsUrl],
  ];
  const flows = isOffered.filter(([, offered]) => offered).map(([method]) => method);
  return flows.length > 0 ? flows : ['token'];
}

function undescribedWay({ isDevice, hasIssuer, hasClientId }: Wishes): Way {
  if (isDevice) return { method: 'device', scheme: undefined };
  return { method: hasIssuer || hasClientId ? 'browser' : 'token', scheme: undefined };
}

const isOAuth = ({ method }: Way) => oAuthMethods.includes(method);
const needsPerson = ({ method }: Way) => method === 'browser' || method === 'device';
/** A cookie beside other schemes is a browser's session, as in Django REST, which nobody can type. */
const isNoSession = (ways: Way[]) => ways.some(({ scheme }) => scheme?.in !== 'cookie');

/** The items that fit, or all of them if none does. */
function preferring<Item>(items: Item[], fits: (item: Item) => boolean): Item[] {
  return items.some(fits) ? items.filter(fits) : items;
}

/** Each way to take one item from each list. */
function combinations<Item>(lists: Item[][]): Item[][] {
  return lists.reduce<Item[][]>(
    (starts, list) => starts.flatMap((start) => list.map((item) => [...start, item])),
    [[]],
  );
}

function distinct(choices: Way[][]): Way[][] {
  return [...new Map(choices.map((ways) => [labelOf(ways), ways])).values()];
}

function rankOf(ways: Way[]): number {
  return Math.min(...ways.map(({ method }) => Object.keys(labels).indexOf(method)));
}

function labelOf(ways: Way[]): string {
  return ways.map(({ method, scheme }) => `${labels[method]} (${scheme?.name})`).join(', and: ');
}

/** Every scope that some operation wants of a scheme, since one token serves all later calls. */
export function scopesOf(
  templates: ResourceTemplates,
  scheme: SecurityScheme | undefined,
): string[] {
  const uses = templates
    .all()
    .flatMap(({ operations }) => operations.flatMap(({ security = [] }) => security.flat()));
  return [
    ...new Set(uses.flatMap(({ name, scopes = [] }) => (name === scheme?.name ? scopes : []))),
  ];
}
