import { type Fields, fieldsOf } from '../../util/objects.js';
import { type BodyLink, type LinkFormat, linksTo } from './format.js';

/** JSON:API, and the many APIs that borrow its `links` object. */
export const jsonApi: LinkFormat = {
  links(body) {
    const ofDocument = linksOfResource(body);
    const ofData = linksOfResource(fieldsOf(body.data)).filter(
      ({ rel }) => !ofDocument.some((link) => link.rel === rel),
    );
    return [...ofDocument, ...ofData];
  },
};

function linksOfResource({ links, relationships }: Fields): BodyLink[] {
  return [
    ...Object.entries(fieldsOf(links)).flatMap(([rel, target]) => linksTo(rel, target)),
    // A relationship's `self` is the linkage, and only `related` is the resource.
    ...Object.entries(fieldsOf(relationships)).flatMap(([name, relationship]) =>
      linksTo(name, fieldsOf(fieldsOf(relationship).links).related),
    ),
  ];
}
