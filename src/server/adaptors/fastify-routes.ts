import type { RouteTable } from './route-table.js';

/** Fastify adds a HEAD route for each GET, and under a prefix also one with a slash. */
export function withoutImpliedHeads<Route extends { path: string; methods: string[] }>(
  routes: Route[],
): Route[] {
  const gets = new Set(
    routes.flatMap(({ path, methods }) => (methods.includes('GET') ? [path, `${path}/`] : [])),
  );
  return routes.filter(({ path, methods }) => methods.join() !== 'HEAD' || !gets.has(path));
}

/** A line such as `│   └── /posts (GET, HEAD)`: its indent, its branch, its label and its methods. */
const treeLine = /^([│ ]*)([├└]── )?(.*?)(?: \(([A-Z, -]+)\)(?: \{.*)?)?$/;
const indentPerLevel = 4;

/**
 * The routes of an application that is ready. By then Fastify tells of them only as a printed tree.
 */
export function printedTable(app: { printRoutes(): string }): Pick<RouteTable, 'list' | 'groups'> {
  // The labels from the root down to the current line, which together are its path.
  const labels: string[] = [];
  const routes: { path: string; methods: string[] }[] = [];
  for (const line of app.printRoutes().split('\n')) {
    const [, indent = '', branch, label = '', listed] = treeLine.exec(line) ?? [];
    // A line without a branch has further methods of the line above.
    if (branch) labels.splice(indent.length / indentPerLevel, Infinity, toColonPattern(label));
    if (!listed) continue;
    const all = listed.split(', ');
    const methods = all.includes('GET') ? all.filter((method) => method !== 'HEAD') : all;
    routes.push({ path: labels.join(''), methods });
  }
  return { list: () => withoutImpliedHeads(routes), groups: '' };
}

/**
 * A parameter has a label of its own, with each of its names: `:id|:key`. Elsewhere a colon is
 * text.
 */
function toColonPattern(label: string): string {
  if (label === '(empty root node)') return '';
  return label.startsWith(':') ? label.replace(/\|:.*/, '') : label.replaceAll(':', '::');
}
