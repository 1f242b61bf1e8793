import { RouteError } from '../errors.js';
import { showUrl } from '../http/urls.js';
import { jsonApiType } from '../util/media-types.js';
import { fieldsOf, scalarOf, withoutUndefined } from '../util/objects.js';
import { listOf, suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { toLinks, writtenLinksIn } from './body.js';
import { type LinkSource, withRel } from './choose.js';
import { formats } from './formats/all.js';
import type { ActionField, BodyAction, BodyLink } from './formats/format.js';
import type { Link } from './header.js';

/** Something that a response offers to do: a link with a method, a media type and fields. */
export interface Action {
  name: string;
  /** In upper case. */
  method: string;
  /** Where it is sent. It is a URI template if the server wrote one. */
  uri: string;
  /** The media type of its body. Undefined if it has none. */
  type: string | undefined;
  /** Its fields, as far as they are known. */
  fields: ActionField[];
}

/** An action, with all that is needed to send it. */
export interface Offer extends Omit<BodyAction, 'href' | 'fields'> {
  link: Link;
}

const bodilessMethods = ['GET', 'HEAD'];

export function offersIn(source: LinkSource): Offer[] {
  const { url, body, document, headerLinks, withoutKeys = String } = source;
  const written = [
    ...headerLinks.map((link) => ({ rel: link.rel, href: link.uri, fields: link })),
    ...writtenLinksIn(body, url, document),
  ];
  const actions = [
    ...formats.flatMap((format) => format.actions?.(fieldsOf(body), source) ?? []),
    ...written.flatMap((link) => actionOfLink(link, source) ?? []),
  ];
  return actions.flatMap(({ href, fields, ...action }) => {
    const method = action.method.toUpperCase();
    const type = bodilessMethods.includes(method) ? undefined : action.type;
    return toLinks([{ rel: action.rel, href, fields }], url)
      .map((link) => ({ ...link, uri: withoutKeys(link.uri) }))
      .map((link) => ({ ...action, method, type, link }));
  });
}

/** PayPal's `REDIRECT` is a page for the user's browser, and no method. */
const httpMethod = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|QUERY)$/i;

/** Any link that names a method. OpenProject's has values to send in `payload`, and STAC's in `body`. */
function actionOfLink(link: BodyLink, source: LinkSource): BodyAction | undefined {
  const { method, encType, payload, body } = link.fields ?? {};
  if (typeof method !== 'string' || !httpMethod.test(method)) return undefined;
  const presets = Object.entries(fieldsOf(payload ?? body));
  const takes = presets.map(([name, value]) => ({ name, required: false, value }));
  const usualType = source.type === jsonApiType ? jsonApiType : 'application/json';
  const joinsLists =
    link.fields?.type === 'application/geo+json' || 'stac_version' in fieldsOf(source.body);
  return { ...link, method, type: scalarOf(encType) || usualType, takes, joinsLists };
}

export function toAction({ rel, method, link, type, takes }: Offer): Action {
  return { name: rel, method, uri: link.uri, type, fields: takes.map(withoutUndefined) };
}

/** The one action of a name. `method` tells apart several that share it. */
export function offerNamed(source: LinkSource, name: string, method: string | undefined): Offer {
  const all = offersIn(source);
  // Redfish writes a `#` before each name.
  const named = withRel(all, name.replace(/^#/, ''));
  const fitting = named.filter((offer) => !method || offer.method === method.toUpperCase());
  const distinct = new Map(
    fitting.toReversed().map((offer) => [`${offer.method} ${offer.link.uri}`, offer]),
  );
  const [offer, ...others] = distinct.values();
  if (offer && others.length === 0) return offer;

  const where = showUrl(source.url);
  if (named.length === 0) {
    const names = [...new Set(all.map(({ rel }) => rel))];
    throw new RouteError(
      `${where} offers no action ${quote(name)}.${suggest(name, names, 'Actions') || ' It offers none at all.'}`,
    );
  }
  const choices = listOf(named.map(({ method, link }) => `${method} ${showUrl(link.uri)}`));
  throw new RouteError(
    `${where} offers ${quote(name)} as ${choices}. Say which, with the option method, or pass one of .$actions() in place of the name.`,
  );
}
