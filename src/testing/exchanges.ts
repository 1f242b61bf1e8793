import type { Outgoing, Sent } from '../http/types.js';
import { pathUnder } from '../model/address/base.js';
import { essentialPathOf } from '../model/address/compile.js';
import type { Operation } from '../model/operation.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { lazily } from '../util/functions.js';

/** An operation, and the template that it is of. */
export interface ServedRoute {
  template: ResourceTemplate;
  operation: Operation;
}

/** One request of a call and its answer. A call that is redirected has several. */
export interface Exchange {
  request: Outgoing;
  response: Response;
  /** Whether the answer is a redirect that was followed, so that its body is gone. */
  isFollowed: boolean;
  /** Undefined if no route has its path and method. */
  route: ServedRoute | undefined;
}

/** The routes of an application. A template that lists no methods has one that takes any. */
export function routesOf(template: ResourceTemplate): ServedRoute[] {
  if (template.data.pass_through) return [];
  const operations = template.methods.length > 0 ? template.operations : [{ method: 'ANY' }];
  return operations.map((operation) => ({ template, operation }));
}

export function labelOf({ template, operation }: ServedRoute): string {
  const variant = operation.isVariant && operation.id ? `#${operation.id}` : '';
  return `${operation.method} ${essentialPathOf(template.address.path) || '/'}${variant}`;
}

/** Makes the function that takes a call apart, and finds the route of each of its requests. */
export function createExchangeFinder(templates: ResourceTemplates, base: string) {
  const byOperation = lazily(
    () =>
      new Map(
        templates
          .all()
          .flatMap(routesOf)
          .map((route) => [route.operation, route]),
      ),
  );

  function routeAt({ method, url }: Outgoing): ServedRoute | undefined {
    const path = pathUnder(base, url.href);
    const match = path ? templates.matcher.matchPath(path) : templates.matcher.match(url.href);
    const routes = match ? routesOf(match.template) : [];
    const methods = [method, method === 'HEAD' ? 'GET' : method, 'ANY'];
    return methods.flatMap((name) =>
      routes.filter(({ operation }) => operation.method === name),
    )[0];
  }

  return (first: Outgoing, { response, journey: { redirects, last } }: Sent): Exchange[] =>
    [...redirects, { hop: last, response }].map(({ hop, response: answer }, index) => {
      // The caller has said which is meant, where several share a path. A later page may be another.
      const isAsMeant =
        index === 0 && hop.method === first.operation?.method && hop.url.href === first.url.href;
      const meant = isAsMeant && first.operation && byOperation().get(first.operation);
      return {
        request: hop,
        response: answer,
        isFollowed: index < redirects.length,
        route: meant || routeAt(hop),
      };
    });
}
