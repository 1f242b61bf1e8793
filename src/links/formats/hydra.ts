import { fieldsOf, scalarOf } from '../../util/objects.js';
import { type LinkFormat, linksTo } from './format.js';
import { contextOf, isODataContext } from './odata.js';

const pageRel = /^(?:hydra:)?(first|last|next|previous)$/;

/** Hydra, as API Platform writes it. No context is fetched, so keys count as they are written. */
export const hydra: LinkFormat = {
  links(body, document) {
    if (isODataContext(contextOf(body) || contextOf(document))) return [];
    const view = Object.entries(fieldsOf(body.view ?? body['hydra:view'])).flatMap(
      ([key, href]) => {
        const rel = pageRel.exec(key)?.[1];
        return rel ? linksTo(rel, fieldsOf(href)['@id'] ?? href) : [];
      },
    );
    return [...linksTo('self', body['@id']), ...view];
  },

  entryPoints: (body) =>
    /entrypoint$/i.test(scalarOf(body['@type']))
      ? Object.entries(body).flatMap(([rel, href]) =>
          rel.startsWith('@') ? [] : linksTo(rel, href),
        )
      : [],

  markup: (body) => (body['@id'] || body['@context'] ? Object.keys(body).filter(isVocabulary) : []),
};

/** JSON-LD's keywords, and Hydra's words for what can be done with a collection. */
const vocabulary = /^@(?!graph$)|^(?:hydra:)?(?:operation|search|manages|memberAssertion)$/;

function isVocabulary(name: string): boolean {
  return vocabulary.test(name);
}
