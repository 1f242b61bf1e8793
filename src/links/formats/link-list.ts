import { fieldsOf, itemsOf } from '../../util/objects.js';
import { type BodyLink, type LinkFormat, linksTo } from './format.js';

/**
 * A list of `{ rel, href }`, as OGC API, STAC and Siren have. Siren's `rel` is a list, and its
 * entities link too.
 */
export const linkList: LinkFormat = {
  links({ links, _links, link, entities }) {
    const embedded = itemsOf(entities)
      .map(fieldsOf)
      .map((entity) => ({
        rel: entity.rel,
        href: entity.href ?? listed(entity.links).find(({ rel }) => rel === 'self')?.href,
      }));
    // FHIR calls them `relation` and `url`.
    const related = itemsOf(link)
      .map(fieldsOf)
      .map(({ relation, url, ...others }) => ({ rel: relation, href: url, ...others }));
    return [links, _links, related, embedded].flatMap(listed);
  },
};

function listed(links: unknown): BodyLink[] {
  return itemsOf(links).flatMap((link) =>
    [fieldsOf(link).rel]
      .flat()
      .flatMap((rel) => (typeof rel === 'string' ? linksTo(rel, link) : [])),
  );
}
