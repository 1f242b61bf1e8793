import { DescriptionError } from '../errors.js';
import type { Route } from '../model/routes/route.js';
import { buildTree } from '../model/routes/tree.js';
import { colonToTemplates } from '../template/colon.js';
import { messageOf, trimSlashes } from '../util/text.js';
import type { Reader } from './reader.js';

interface RailsRow {
  line: number;
  /** The engine whose section the row is in. */
  engine: string | undefined;
  name: string | undefined;
  verbs: string | undefined;
  pattern: string;
  endpoint: string | undefined;
}

const heading = /\bPrefix\s+Verb\s+URI Pattern\b|^--\[ Route \d+ \]/m;
const rowWithAction = /^[\w |]*[(/]\S* +(?:[\w/:]+#[\w:]+|\{ ?:?(?:controller|action)\b)/m;
const yaml = /^(?:- |["']?(?:openapi|swagger|paths)["']?:)/m;

/** What `rails routes` prints: with or without its heading, `--expanded`, and as Rails 2 had it. */
export const railsRoutes: Reader = {
  recognizes(data) {
    const start = typeof data === 'string' ? data.slice(0, 4096) : '';
    return (heading.test(start) || rowWithAction.test(start)) && !yaml.test(start);
  },

  read(data) {
    const rows = rowsOf(String(data));
    const engines = new Set(rows.map(({ engine }) => engine));
    const isMount = ({ endpoint, engine }: RailsRow) =>
      endpoint !== undefined && endpoint !== engine && engines.has(endpoint);
    const mounts = new Map(
      rows
        .filter(isMount)
        .reverse()
        .map((row) => [row.endpoint, row]),
    );
    return buildTree(rows.filter((row) => !isMount(row)).flatMap((row) => routesOf(row, mounts)));
  },
};

/** Lines that are no routes are passed over, since warnings come out among them. */
function rowsOf(text: string): RailsRow[] {
  const rows: RailsRow[] = [];
  let engine: string | undefined;
  let expanded: string[] = [];

  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    // The annotate gem keeps the table in a comment.
    let words = line.trim().replace(/^# */, '').split(/\s+/);
    const section = /^(?:\[ )?Routes for (\S+?)(?::| \])$/.exec(words.join(' '))?.[1];
    if (section) engine = section === 'application' ? undefined : section;

    if (words[1] === '|') {
      expanded = [...(words[0] === 'Prefix' ? [] : expanded.slice(0, 3)), ...words.slice(2, 3)];
      if (words[0] !== 'Controller#Action') continue;
      words = expanded;
    }
    const at = words.findIndex((word) => /^\(*\//.test(word));
    const before = words.slice(0, Math.max(0, at));
    const verbs = /^[A-Z]+(?:\|[A-Z]+)*$/.test(before.at(-1) ?? '') ? before.pop() : undefined;
    const [name, ...surplus] = before;
    const [pattern = '', endpoint] = words.slice(at);
    const isRow =
      at !== -1 && surplus.length === 0 && /^\w*$/.test(name ?? '') && !/\.rb:\d/.test(pattern);
    if (isRow) rows.push({ line: index + 1, engine, name, verbs, pattern, endpoint });
  }
  return rows;
}

function routesOf(row: RailsRow, mounts: Map<string | undefined, RailsRow>): Route[] {
  let { name, pattern, engine } = row;
  for (let depth = 0; engine !== undefined; depth++) {
    const mount = mounts.get(engine);
    // Without its mount, which a filter may have hidden, an engine's path would be a guess.
    if (!mount || depth > maxEngineDepth) return [];
    pattern = trimSlashes(mount.pattern) + (pattern === '/' ? '' : pattern) || '/';
    name = name && mount.name ? `${mount.name}_${name}` : name;
    engine = mount.engine;
  }
  const methods = row.verbs === undefined || row.verbs === 'ANY' ? [] : row.verbs.split('|');
  try {
    return colonToTemplates(pattern.replace(/\/\((:\w+)\)(?=\(|$)/, '(/$1)')).map(
      (path, index) => ({
        path: path || '/',
        methods,
        name: index === 0 ? name : undefined,
      }),
    );
  } catch (cause) {
    throw new DescriptionError(`The route on line ${row.line} is broken. ${messageOf(cause)}`, {
      cause,
    });
  }
}

const maxEngineDepth = 8;
