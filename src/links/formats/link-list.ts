import { fieldsOf, itemsOf } from '../../util/objects.js';
import { type BodyLink, type LinkFormat, linksTo, objectsIn } from './format.js';

/** What a catalogue or a collection of STAC or OGC API says about itself. */
const geoMetadata = [
  'stac_extensions',
  'conformsTo',
  'keywords',
  'providers',
  'crs',
  'extent',
  'summaries',
];

/** A list of `{ rel, href }`, as OGC API, STAC, Siren and PayPal have. Siren's `rel` is a list. */
export const linkList: LinkFormat = {
  links({ links, _links, link }) {
    // FHIR calls them `relation` and `url`.
    const related = objectsIn(link).map(({ relation, url, ...others }) => ({
      rel: relation,
      href: url,
      ...others,
    }));
    return [links, _links, related].flatMap(listedLinks);
  },

  markup: ({ links, stac_version, extent }) =>
    Array.isArray(links) && (stac_version || extent) ? geoMetadata : [],
};

export function listedLinks(links: unknown): BodyLink[] {
  return itemsOf(links).flatMap((link) =>
    [fieldsOf(link).rel]
      .flat()
      .flatMap((rel) => (typeof rel === 'string' ? linksTo(rel, link) : [])),
  );
}
