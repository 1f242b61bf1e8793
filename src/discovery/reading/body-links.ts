import { linksInBody, toLinks } from '../../links/body.js';
import { linksTo } from '../../links/formats/format.js';
import type { Link } from '../../links/header.js';
import type { Examined } from './examine.js';
import { baseUrlOf, elementsOf } from './html.js';

/** The links within a body: HTML's `<link>` elements, or those of any JSON format. */
export function bodyLinks({ html, data }: Examined, url: string): Link[] {
  if (html === undefined) return linksInBody(data, url).filter(({ templated }) => !templated);
  const elements = elementsOf(html);
  const found = elements
    .filter(({ name }) => name === 'link')
    .flatMap(({ attributes }) => {
      const rels = attributes.rel?.toLowerCase().match(/\S+/g) ?? [];
      return rels.flatMap((rel) => linksTo(rel, attributes));
    });
  return toLinks(found, baseUrlOf(elements, url));
}
