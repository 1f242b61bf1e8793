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

/** How an address begins: `https://`, `/`, `{+base}`, `{/id}` or `{-prefix|/|id}`. */
const addressStart = /^(?:https?:\/\/|\/|\{[+/]|\{-prefix\|\/)/;
/** An extension, and everything from the first variable or the query on. */
const afterStem = /(?:\.\w+)?(?:[{?].*)?$/;
const lastMethod = /^[A-Z-]+$/;
const methodWithComma = /^[A-Z-]+,$/;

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
    const name = takeName(words);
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
    const template = parent === top ? asTopLevel(fields, name) : fields;
    parent.children.push({ ...template, resource_templates: row.children });
    open.push(row);
  }
  return top.children;
}

/** Removes the name from a row's words. A word that ends in a variable belongs to the link. */
function takeName(words: string[]): string | undefined {
  const hasName = words.length > 1 && !words.at(-1)?.endsWith('}');
  return hasName ? words.pop() : undefined;
}

/** A row at the top has no rel of its own if its first column only repeats the name, or is a mark. */
function asTopLevel(fields: ResourceTemplateData, name: string | undefined): ResourceTemplateData {
  const hasRel = fields.rel !== name && fields.rel !== namelessMark;
  return hasRel ? fields : { ...fields, rel: undefined };
}

/** What the addresses below this one begin with: `/users` for `/users.json{?page}`. */
function stemOf(address: string): string {
  return address.replace(afterStem, '');
}

function splitRow(line: string, number: number): Cells {
  const words = line.trim().split(/\s+/);
  const address = words.pop() ?? '';
  if (!addressStart.test(address)) {
    throw new DescriptionError(
      `Line ${number} of the table does not end in an address: ${quote(line.trim())}`,
    );
  }
  // The methods are read from the right, as in `GET, PUT, DELETE`.
  const methods: string[] = [];
  let expected = lastMethod;
  while (expected.test(words.at(-1) ?? '')) {
    methods.push(words.pop()?.replace(',', '') ?? '');
    expected = methodWithComma;
  }
  return { words, methods: methods.reverse(), address };
}

function fieldsOf(
  { methods, address }: Cells,
  link: string,
  name: string | undefined,
): ResourceTemplateData {
  // In the link `edit{id}`, the rel is `edit`. But a segment that mixes text and variables, such as
  // `v{major}`, is a rel as a whole. The address shows which of the two it is.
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
