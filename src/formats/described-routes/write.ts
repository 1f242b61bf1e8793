import type { ResourceTemplate } from '../../model/resource-template.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import { printableLines, quote } from '../../util/text.js';

type Writable = ResourceTemplates | ResourceTemplate;

const writers = {
  text: async (templates: Writable) => templates.toString(),
  json: async (templates: Writable) => `${printableLines(JSON.stringify(templates, null, 2))}\n`,
  yaml: async (templates: Writable) =>
    (await import('../text/yaml.js')).formatYaml(templates.toJSON()),
  xml: async (templates: Writable) =>
    (await import('./xml-writer.js')).formatXml(templates.toJSON()),
};

/** A format that a description can be written in. */
export type DescriptionFormat = 'json' | 'yaml' | 'xml' | 'text';

/** Writes a description, or one template and its descendants, as described_routes does. */
export async function formatDescription(
  templates: Writable,
  format: DescriptionFormat,
): Promise<string> {
  if (!Object.hasOwn(writers, format)) {
    throw new TypeError(
      `The format ${quote(String(format))} is not one of ${Object.keys(writers).join(', ')}`,
    );
  }
  return writers[format](templates);
}
