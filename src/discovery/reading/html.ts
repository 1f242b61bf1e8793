import { resolveReference } from '../../http/urls.js';

export interface HtmlElement {
  name: string;
  attributes: Record<string, string>;
  /** The content of a script. */
  text: string;
}

// Each alternative ends at the end of the text at the latest, so no part is scanned twice.
const markup = /<!--.*?(?:-->|$)|<([a-z][\w-]*)/gis;
const attribute = /[\s/]*([^\s=/>]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|([^\s>]*)))?/y;
const endOfScript = /<\/script|$/gi;

/** The start tags of a page, but not those in comments and scripts. */
export function elementsOf(html: string): HtmlElement[] {
  const elements: HtmlElement[] = [];
  let position = 0;
  const next = (pattern: RegExp) => {
    pattern.lastIndex = position;
    const match = pattern.exec(html);
    if (match) position = pattern.lastIndex;
    return match;
  };
  const readScript = () => {
    const endOfTag = html.indexOf('>', position);
    const start = endOfTag === -1 ? html.length : endOfTag + 1;
    return html.slice(start, next(endOfScript)?.index);
  };

  for (let tag = next(markup); tag; tag = next(markup)) {
    const name = tag[1]?.toLowerCase();
    if (!name) continue;
    const attributes: [string, string][] = [];
    for (let match = next(attribute); match; match = next(attribute)) {
      const [, key = '', ...values] = match;
      attributes.push([key.toLowerCase(), decodeEntities(values.join(''))]);
    }
    const text = name === 'script' ? readScript() : '';
    elements.push({ name, attributes: Object.fromEntries(attributes), text });
  }
  return elements;
}

/** What a page's addresses are relative to. */
export function baseUrlOf(elements: readonly HtmlElement[], url: string): string {
  const href = elements.find(({ name }) => name === 'base')?.attributes.href;
  return (href && resolveReference(href, url)) || url;
}

const entities: Record<string, string> = { amp: '&', quot: '"', apos: "'", lt: '<', gt: '>' };
const entityPattern = /&(amp|quot|apos|lt|gt|#\d{1,7}|#x[\da-f]{1,6});/gi;

export function decodeEntities(text: string): string {
  return text.replace(entityPattern, (entity, name: string) => {
    const named = entities[name.toLowerCase()];
    if (named) return named;
    // `#38` becomes `038`, and `#x26` becomes `0x26`, both of which `Number` reads.
    const code = Number(name.replace('#', '0'));
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });
}
