import { type Fields, fieldsOf, itemsOf, scalarOf } from '../../util/objects.js';
import { type BodyLink, type LinkFormat, linksTo } from './format.js';

/** OData 4. Version 4.01 leaves `odata.` out of its annotations. */
export const oData: LinkFormat = {
  links: (body) =>
    Object.entries(body).flatMap(([key, href]) => {
      const [, property, annotation] =
        /^(\w*)@?(?<=^|@)(?:odata\.)?(nextLink|navigationLink|editLink|readLink)$/.exec(key) ?? [];
      if (!annotation) return key === '@odata.id' ? inContext(body, 'self', href) : [];
      const rel = annotation === 'navigationLink' ? property : !property && rels[annotation];
      return rel ? inContext(body, rel, href) : [];
    }),

  entryPoints(body) {
    if (!/\$metadata$/.test(contextOf(body))) return [];
    return itemsOf(body.value)
      .map(fieldsOf)
      .flatMap(({ name, url }) => inContext(body, scalarOf(name), url));
  },
};

const rels: Record<string, string> = { nextLink: 'next', editLink: 'edit', readLink: 'self' };

function contextOf(body: Fields): string {
  return scalarOf(body['@odata.context'] ?? body['@context']);
}

/** Addresses are relative to the context URL, which ends in `$metadata`. */
function inContext(body: Fields, rel: string, href: unknown): BodyLink[] {
  const [service = '', metadata] = contextOf(body).split('$metadata');
  const isRelative = typeof href === 'string' && !/^(?:[a-z]+:\/\/|[/?])/i.test(href);
  return linksTo(rel, isRelative && metadata !== undefined ? service + href : href);
}
