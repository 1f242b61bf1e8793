import { parseXml as parseDocument, XmlElement } from '@rgrove/parse-xml';
import { DescriptionError } from '../../errors.js';
import { checkDepth } from '../../model/limits.js';
import { excerpt, messageOf, quote } from '../../util/text.js';

/** Reads the XML of described_routes into the data that its JSON would give. */
export function parseXml(text: string): unknown {
  const root = rootOf(text);
  if (root?.name === 'ResourceTemplate') return [readTemplate(root, 1)];
  if (root?.name === 'ResourceTemplates') return readTemplates(root, 1);
  throw new DescriptionError(
    `Expected the XML element <ResourceTemplates>, but found ${quote(root?.name ?? '')}`,
  );
}

function rootOf(text: string): XmlElement | null {
  const start = text.search(/\S/);
  try {
    // Nothing may precede a declaration, but editors and templates put blank lines there.
    return parseDocument(text.startsWith('<?xml', start) ? text.slice(start) : text).root;
  } catch (cause) {
    // The parser recurses, so only very deep nesting ends in a RangeError.
    if (cause instanceof RangeError) checkDepth(Infinity, 'The XML');
    const [problem = ''] = messageOf(cause).split('\n', 1);
    throw new DescriptionError(`The XML is broken: ${excerpt(problem)}`, { cause });
  }
}

function elementsOf(parent: XmlElement): XmlElement[] {
  return parent.children.filter((child) => child instanceof XmlElement);
}

function readTemplates(list: XmlElement, depth: number): unknown[] {
  return elementsOf(list).map((element) => readTemplate(element, depth));
}

function readTemplate(template: XmlElement, depth: number): unknown {
  const elements = elementsOf(template);
  checkDepth(depth, elements.find(({ name }) => name === 'name')?.text ?? template.name);
  return Object.fromEntries(
    elements.map((element) => {
      const field = snakeCase(element.name);
      if (field === 'resource_templates') return [field, readTemplates(element, depth + 1)];
      const items = elementsOf(element);
      if (items.length === 0) return [field, element.text.trim() || undefined];
      return items.every(({ attributes }) => 'name' in attributes)
        ? [field, Object.fromEntries(items.map((item) => [item.attributes.name, item.text]))]
        : [field, items.map((item) => item.text)];
    }),
  );
}

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase();
}
