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

  for (let tag = next(markup); tag; tag = next(markup)) {
    const name = tag[1]?.toLowerCase();
    if (!name) continue;
    const attributes: [string, string][] = [];
    for (let match = next(attribute); match; match = next(attribute)) {
      const [, key = '', ...values] = match;
      attributes.push([key.toLowerCase(), decodeEntities(values.join(''))]);
    }
    const start = name === 'script' ? html.indexOf('>', position) + 1 || html.length : 0;
    const text = start ? html.slice(start, next(endOfScript)?.index) : '';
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

export function decodeEntities(text: string): string {
  return text.replace(
    /&(amp|quot|apos|lt|gt|#\d{1,7}|#x[\da-f]{1,6});/gi,
    (entity, name: string) => {
      const code = Number(name.replace('#', '0'));
      return (
        entities[name.toLowerCase()] ?? (code <= 0x10ffff ? String.fromCodePoint(code) : entity)
      );
    },
  );
}
