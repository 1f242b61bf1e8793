import { DescriptionError } from '../../errors.js';
import type { ResourceTemplateData } from '../../model/data.js';
import { namelessMark, passThroughMark } from '../../model/table.js';
import { quote } from '../../util/text.js';
import type { Reader } from '../reader.js';
import { readTemplates } from './templates.js';

interface Cells {
  /** The link and the name, either of which may be blank. */
  words: string[];
  methods: string[];
  address: string;
}

interface Row {
  indent: number;
  address: string;
  children: unknown[];
}

const addressStart = /^(?:https?:\/\/|\/|\{[+/]|\{-prefix\|\/)/;

/** The table that `toString()` prints. It has one address a row, and no aliases or param styles. */
export const textTable: Reader = {
  recognizes: (data) => typeof data === 'string' && beginsLikeTable(data),
  read: (data) => readTemplates(parseTable(String(data))),
};

function beginsLikeTable(text: string): boolean {
  const words = /\S.{0,70000}/.exec(text)?.[0].trim().split(/\s+/) ?? [];
  const isYaml = words.some((word) => word.endsWith(':')) || words[0]?.startsWith('#');
  return words.length > 1 && !isYaml && addressStart.test(words.at(-1) ?? '');
}

function parseTable(text: string): unknown {
  const top: Row = { indent: -1, address: '', children: [] };
  const open = [top];
  let nameColumn: number | undefined;

  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const start = line.search(/\S/);
    if (start === -1) continue;
    const cells = splitRow(line, index + 1);
    const { words, address } = cells;
    const name = words.length > 1 && !words.at(-1)?.endsWith('}') ? words.pop() : undefined;
    if (name) nameColumn ??= line.indexOf(` ${name} `, start + words.join(' ').length) + 1;

    // A member whose params are filled in has an empty first column and so no indent. Its address
    // shows what it is under.
    const hasLink = nameColumn === undefined || start < nameColumn;
    const isAbove = (row: Row) =>
      hasLink ? row.indent < start : address.startsWith(stemOf(row.address));
    open.length = open.findLastIndex(isAbove) + 1;
    const parent = open.at(-1) ?? top;
    const row: Row = { indent: hasLink ? start : parent.indent + 2, address, children: [] };
    const fields = hasLink ? fieldsOf(cells, words.join(' '), name) : fieldsOf(cells, '', words[0]);
    if (parent === top && (fields.rel === name || fields.rel === namelessMark))
      fields.rel = undefined;
    parent.children.push({ ...fields, resource_templates: row.children });
    open.push(row);
  }
  return top.children;
}

function stemOf(address: string): string {
  return address.replace(/(?:\.\w+)?(?:[{?].*)?$/, '');
}

function splitRow(line: string, number: number): Cells {
  const words = line.trim().split(/\s+/);
  const address = words.pop() ?? '';
  if (!addressStart.test(address)) {
    throw new DescriptionError(
      `Line ${number} of the table does not end in an address: ${quote(line.trim())}`,
    );
  }
  const methods: string[] = [];
  while ((methods.length > 0 ? /^[A-Z-]+,$/ : /^[A-Z-]+$/).test(words.at(-1) ?? '')) {
    methods.push(words.pop()?.replace(',', '') ?? '');
  }
  return { words, methods: methods.reverse(), address };
}

function fieldsOf(
  { methods, address }: Cells,
  link: string,
  name: string | undefined,
): ResourceTemplateData {
  // A link is a rel and then the new params, unless it is a mixed segment, which stands as it is.
  const isMixed = !/^\{[^}]*\}$/.test(link) && address.includes(`/${link}`);
  // In a list of routes, `{/q}` is an optional segment.
  const segments = address.match(/(?<=\{\/)[^}]*/g)?.flatMap((list) => list.split(',')) ?? [];
  return {
    name,
    rel: isMixed ? link : link.split('{', 1)[0],
    [address.startsWith('http') ? 'uri_template' : 'path_template']: address,
    optional_params: segments.filter((param) => !link.includes(`{${param}}`)),
    options: methods.filter((method) => method !== passThroughMark),
    pass_through: methods.includes(passThroughMark),
  };
}
