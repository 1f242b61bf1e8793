import { fieldsOf, itemsOf, scalarOf } from '../../util/objects.js';
import { type BodyLink, type LinkFormat, linksTo } from './format.js';

/** `@odata.nextLink`, or with the property that it is about, `Orders@odata.navigationLink`. */
const linkAnnotation = /^(\w*)@?(?<=^|@)(?:odata\.)?(nextLink|navigationLink|editLink|readLink)$/;

/** OData 4. Version 4.01 leaves `odata.` out of its annotations. */
export const oData: LinkFormat = {
  links(body, document) {
    const context = contextOf(body) || contextOf(document);
    return Object.entries(body).flatMap(([key, href]) => {
      if (key === '@odata.id' || (key === '@id' && isODataContext(context)))
        return inContext(context, 'self', href);
      const [, property, annotation = ''] = linkAnnotation.exec(key) ?? [];
      const rel = annotation === 'navigationLink' ? property : !property && rels[annotation];
      return rel ? inContext(context, rel, href) : [];
    });
  },

  entryPoints(body) {
    if (!/\$metadata$/.test(contextOf(body))) return [];
    return itemsOf(body.value)
      .map(fieldsOf)
      .flatMap(({ name, url }) => inContext(contextOf(body), scalarOf(name), url));
  },
};

const rels: Record<string, string> = { nextLink: 'next', editLink: 'edit', readLink: 'self' };

export function contextOf(body: unknown): string {
  const fields = fieldsOf(body);
  return scalarOf(fields['@odata.context'] ?? fields['@context']);
}

/** JSON-LD has `@context` and `@id` too. */
export function isODataContext(context: string): boolean {
  return context.includes('$metadata');
}

const urlPathOrQuery = /^(?:[a-z]+:\/\/|[/?])/i;

/** Addresses are relative to the context URL, which ends in `$metadata`. */
function inContext(context: string, rel: string, href: unknown): BodyLink[] {
  const [service = '', metadata] = context.split('$metadata');
  const isRelative = typeof href === 'string' && !urlPathOrQuery.test(href);
  return linksTo(rel, isRelative && metadata !== undefined ? service + href : href);
}
