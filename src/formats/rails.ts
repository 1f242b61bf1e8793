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
/** As in `user GET /users/:id users#show`, or with Rails 2's `{:controller=>…}` at the end. */
const rowWithAction = /^[\w |]*[(/]\S* +(?:[\w/:]+#[\w:]+|\{ ?:?(?:controller|action)\b)/m;
const yaml = /^(?:- |["']?(?:openapi|swagger|paths)["']?:)/m;
/** `Routes for Blog::Engine:`, or with `--expanded`, `[ Routes for Blog::Engine ]`. */
const sectionHeading = /^(?:\[ )?Routes for (\S+?)(?::| \])$/;
/** As in `GET` or `PUT|PATCH`. */
const verbList = /^[A-Z]+(?:\|[A-Z]+)*$/;
/** A warning begins with a path too: `/app/config/boot.rb:3: warning: …`. */
const rubySourceLine = /\.rb:\d/;
/** `/(:locale)` as the last segment, which means the same as `(/:locale)`. */
const optionalAfterSlash = /\/\((:\w+)\)(?=\(|$)/;
const maxEngineDepth = 8;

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
    const section = sectionHeading.exec(words.join(' '))?.[1];
    if (section) engine = section === 'application' ? undefined : section;

    // `--expanded` gives each column a line, as in `Verb | GET`. They are joined into one row.
    const [label, separator] = words;
    if (separator === '|') {
      const earlierColumns = label === 'Prefix' ? [] : expanded.slice(0, 3);
      expanded = [...earlierColumns, ...words.slice(2, 3)];
      if (label !== 'Controller#Action') continue;
      words = expanded;
    }
    const columns = columnsOf(words);
    if (columns) rows.push({ line: index + 1, engine, ...columns });
  }
  return rows;
}

/** Reads `user GET /users/:id users#show`, of which only the pattern must be there. */
function columnsOf(words: string[]): Omit<RailsRow, 'line' | 'engine'> | undefined {
  const patternIndex = words.findIndex((word) => /^\(*\//.test(word));
  if (patternIndex === -1) return undefined;
  const [pattern = '', endpoint] = words.slice(patternIndex);
  if (rubySourceLine.test(pattern)) return undefined;

  const before = words.slice(0, patternIndex);
  const verbs = verbList.test(before.at(-1) ?? '') ? before.pop() : undefined;
  const [name, ...surplus] = before;
  const isProse = surplus.length > 0 || /\W/.test(name ?? '');
  return isProse ? undefined : { name, verbs, pattern, endpoint };
}

function routesOf(row: RailsRow, mounts: Map<string | undefined, RailsRow>): Route[] {
  let { name, pattern, engine } = row;
  for (let depth = 0; engine !== undefined; depth++) {
    const mount = mounts.get(engine);
    // Without its mount, which a filter may have hidden, an engine's path would be a guess.
    if (!mount || depth > maxEngineDepth) return [];
    const mountPath = trimSlashes(mount.pattern);
    pattern = pattern === '/' ? mountPath || '/' : mountPath + pattern;
    name = name && mount.name ? `${mount.name}_${name}` : name;
    engine = mount.engine;
  }
  const methods = row.verbs === undefined || row.verbs === 'ANY' ? [] : row.verbs.split('|');
  try {
    const paths = colonToTemplates(pattern.replace(optionalAfterSlash, '(/$1)'));
    return paths.map((path, index) => ({
      path: path || '/',
      methods,
      name: index === 0 ? name : undefined,
    }));
  } catch (cause) {
    throw new DescriptionError(`The route on line ${row.line} is broken. ${messageOf(cause)}`, {
      cause,
    });
  }
}
