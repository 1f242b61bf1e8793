import { resolveUrl } from '../../http/urls.js';
import { type Fields, fieldsOf, ownValue } from '../../util/objects.js';
import { nameOfRel, trimSlashes } from '../../util/text.js';
import { type BodyLink, type LinkFormat, linksTo, type Target } from './format.js';

/** HAL, and WordPress's kind of it: `_links` and `_embedded`, by rel. */
export const hal: LinkFormat = {
  links({ _links, _embedded }) {
    const own = fieldsOf(_links);
    // A resource may be only embedded, and then its own `self` is the way to it.
    const embedded = Object.entries(fieldsOf(_embedded))
      .filter(([rel]) => !Object.hasOwn(own, rel))
      .flatMap(([rel, resources]) =>
        listed(resources).flatMap((copy) => linksTo(rel, selfOf(copy))),
      );
    const linked = Object.entries(own).flatMap(([rel, targets]) =>
      rel === 'curies' ? [] : linksTo(rel, targets),
    );
    return [...linked, ...embedded];
  },

  relations({ _links, _embedded }, { url }) {
    const [links, embedded] = [fieldsOf(_links), fieldsOf(_embedded)];
    const isList = (rel: string) => rel !== 'curies' && Array.isArray(links[rel]);
    const rels = Object.keys(links).filter((rel) => isList(rel) || _embedded);
    return [...new Set([...Object.keys(embedded), ...rels])].map((rel) => ({
      rel,
      targets: () => targetsOf(rel, linksTo(rel, ownValue(links, rel)), embedded, url),
    }));
  },
};

function listed(resources: unknown): unknown[] {
  return Array.isArray(resources) ? resources : [resources ?? []].flat();
}

/** WordPress embeds the error for what the caller may not see. Fetching it then throws that error. */
function isRefusal(copy: unknown): boolean {
  const { code, data } = fieldsOf(copy);
  return (
    typeof code === 'string' && code.startsWith('rest_') && Number(fieldsOf(data).status) >= 400
  );
}

function selfOf(resource: unknown): unknown {
  return fieldsOf(fieldsOf(resource)._links).self;
}

/** Each link with its copy, if there is one under any rel, and the copies that no link names. */
function targetsOf(rel: string, links: BodyLink[], embedded: Fields, url: string): Target[] {
  const addressOf = (link: BodyLink | undefined) =>
    link && resolveUrl(link.href.replace(/\{.*/, ''), url)?.href;
  const linked = new Set(links.map(addressOf));
  function addressOfCopy(copy: unknown): string | undefined {
    const address = addressOf(linksTo(rel, selfOf(copy))[0]);
    // Spring's copy of `/people/1` may call itself `/people/1?projection=short`.
    const [bare] = address?.split('?') ?? [];
    return !linked.has(address) && linked.has(bare) ? bare : address;
  }
  const own = listed(ownValue(embedded, rel)).filter((copy) => !isRefusal(copy));
  const all = [...Object.values(embedded).flatMap(listed), ...own].filter(addressOfCopy);
  const copies = new Map(all.map((copy) => [addressOfCopy(copy), copy]));

  const unlinked = own.filter((copy) => !linked.has(addressOfCopy(copy)));
  const toFetch = links.filter((link) => !copies.has(addressOf(link)));
  // WordPress embeds the answer to each link in the links' order, and a list has no `self`.
  const standIns = unlinked.filter((copy) => !addressOfCopy(copy));
  const isRelationEmbedded =
    Object.hasOwn(embedded, rel) && links.length === 1 && leadsToRelation(addressOf(links[0]), rel);
  const areAllThere = toFetch.length <= standIns.length || isRelationEmbedded;
  if (areAllThere && (unlinked.length > 0 || toFetch.length > 0))
    return own.map((copy) => ({ copy }));

  const targets = links.map((link) =>
    toFetch.includes(link) ? { link } : { copy: copies.get(addressOf(link)) },
  );
  return [...targets, ...unlinked.filter(addressOfCopy).map((copy) => ({ copy }))];
}

/** `/books/1/author` and `/comments?post=1` lead to what is embedded, though it has another `self`. */
function leadsToRelation(address: string | undefined, rel: string): boolean {
  const { pathname = '', search } = resolveUrl(address ?? '') ?? {};
  return Boolean(search) || trimSlashes(pathname).endsWith(`/${nameOfRel(rel)}`);
}
