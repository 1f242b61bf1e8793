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

/**
 * The routes of an application that is ready. By then Fastify tells of them only as a printed tree.
 */
export function printedTable(app: { printRoutes(): string }): Pick<RouteTable, 'list' | 'groups'> {
  const labels: string[] = [];
  const routes = app
    .printRoutes()
    .split('\n')
    .flatMap((line) => {
      const [, indent = '', branch, label = '', methods] =
        /^([│ ]*)([├└]── )?(.*?)(?: \(([A-Z, -]+)\)(?: \{.*)?)?$/.exec(line) ?? [];
      // A line without a branch has further methods of the line above.
      if (branch) labels.splice(indent.length / 4, Infinity, toColonPattern(label));
      return methods ? { path: labels.join(''), methods: methods.split(', ') } : [];
    });
  const withoutHead = routes.map(({ path, methods }) => ({
    path,
    methods: methods.filter((method) => method !== 'HEAD' || !methods.includes('GET')),
  }));
  return { list: () => withoutImpliedHeads(withoutHead), groups: '' };
}

/**
 * A parameter has a label of its own, with each of its names: `:id|:key`. Elsewhere a colon is
 * text.
 */
function toColonPattern(label: string): string {
  if (label === '(empty root node)') return '';
  return label.startsWith(':') ? label.replace(/\|:.*/, '') : label.replaceAll(':', '::');
}
