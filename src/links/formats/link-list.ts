import { fieldsOf, itemsOf } from '../../util/objects.js';
import { type BodyLink, type LinkFormat, linksTo } from './format.js';

/**
 * A list of `{ rel, href }`, as OGC API, STAC and Siren have. Siren's `rel` is a list, and its
 * entities link too.
 */
export const linkList: LinkFormat = {
  links({ links, _links, entities }) {
    const embedded = itemsOf(entities)
      .map(fieldsOf)
      .map((entity) => ({
        rel: entity.rel,
        href: entity.href ?? listed(entity.links).find(({ rel }) => rel === 'self')?.href,
      }));
    return [links, _links, embedded].flatMap(listed);
  },
};

function listed(links: unknown): BodyLink[] {
  return itemsOf(links).flatMap((link) =>
    [fieldsOf(link).rel]
      .flat()
      .flatMap((rel) => (typeof rel === 'string' ? linksTo(rel, link) : [])),
  );
}
