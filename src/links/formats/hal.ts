import { fieldsOf } from '../../util/objects.js';
import { type LinkFormat, linksTo } from './format.js';

/** HAL, and WordPress's kind of it: `_links` by rel. */
export const hal: LinkFormat = {
  links({ _links, _embedded }) {
    const own = fieldsOf(_links);
    // A resource may be only embedded, and then its own `self` is the way to it.
    const embedded = Object.entries(fieldsOf(_embedded))
      .filter(([rel]) => !Object.hasOwn(own, rel))
      .flatMap(([rel, resources]) =>
        [resources]
          .flat()
          .flatMap((resource) => linksTo(rel, fieldsOf(fieldsOf(resource)._links).self)),
      );
    const linked = Object.entries(own).flatMap(([rel, targets]) =>
      rel === 'curies' ? [] : linksTo(rel, targets),
    );
    return [...linked, ...embedded];
  },
};
