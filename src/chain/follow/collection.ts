import type { Collection } from '../../collections/page.js';
import { itemLists } from '../../collections/pages.js';
import { noteIfUnknown, provenanceOf, provenanceOfParts } from '../../http/provenance.js';

export { pages } from '../../collections/pages.js';

/** What `node.$items()` means, a page's worth at a time. */
export async function* itemListsAt(
  collection: Collection,
): AsyncGenerator<readonly unknown[], void, undefined> {
  for await (const { response, journey, body, items } of itemLists(collection)) {
    // Parsing has noted the items near the top. These are those that lie deep, or came as a stream.
    const provenance = provenanceOfParts(provenanceOf(response, journey.hasLeft), body);
    for (const item of items) noteIfUnknown(item, provenance);
    yield items;
  }
}
