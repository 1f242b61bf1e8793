import { DescriptionError } from '../../errors.js';
import type { ResourceTemplateData } from '../../model/data.js';
import { quote } from '../../util/text.js';

/** Writes one template, or a list of them, in the XML of described_routes. */
export function formatXml(data: ResourceTemplateData | ResourceTemplateData[]): string {
  const lines: string[] = [];
  let indent = '';

  function leaf(tag: string, text: string | undefined, name?: string): void {
    const attribute = name === undefined ? '' : ` name="${escapeXml(name)}"`;
    if (text) lines.push(`${indent}<${tag}${attribute}>${escapeXml(text)}</${tag}>`);
  }

  function group<Item>(tag: string, items: Item[] | undefined, write: (item: Item) => void): void {
    if (!items) return;
    lines.push(`${indent}<${tag}>`);
    indent += '  ';
    for (const item of items) write(item);
    indent = indent.slice(2);
    lines.push(`${indent}</${tag}>`);
  }

  function map(tag: string, itemTag: string, entries: Record<string, string> | undefined): void {
    group(tag, entries && Object.entries(entries), ([name, text]) => leaf(itemTag, text, name));
  }

  function fields(template: ResourceTemplateData): void {
    for (const tag of ['rel', 'name', 'path_template', 'uri_template'] as const)
      leaf(tag, template[tag]);
    group('Params', template.params, (param) => leaf('param', param));
    group('OptionalParams', template.optional_params, (param) => leaf('param', param));
    leaf('options', template.options?.join(', '));
    group('Aliases', template.aliases, (alias) => leaf('alias', alias));
    for (const flag of ['pass_through', 'open_ended'] as const)
      leaf(flag, template[flag] ? 'true' : undefined);
    map('ParamStyles', 'style', template.param_styles);
    leaf('api_base', template.api_base);
    map('MethodBases', 'base', template.method_bases);
    leaf('operations', template.operations && JSON.stringify(template.operations));
    group('ResourceTemplates', template.resource_templates, one);
  }

  function one(template: ResourceTemplateData): void {
    group('ResourceTemplate', [template], fields);
  }

  if (Array.isArray(data)) group('ResourceTemplates', data, one);
  else one(data);
  return `${lines.join('\n')}\n`;
}

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** The characters that XML 1.0 does not allow, even as an entity. */
const forbiddenInXml = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

function escapeXml(text: string): string {
  if (forbiddenInXml.test(text)) {
    throw new DescriptionError(
      `XML has no way to write a character of ${quote(text)}. Use JSON or YAML.`,
    );
  }
  return text.replace(
    /[&<>"\p{Cc}]/gu,
    (character) => entities[character] ?? `&#${character.charCodeAt(0)};`,
  );
}
