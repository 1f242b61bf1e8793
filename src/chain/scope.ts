import { RouteError } from '../errors.js';
import { extendClient } from '../http/client.js';
import type { Client } from '../http/types.js';
import { resolveUrl } from '../http/urls.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { originOf } from '../template/sections.js';
import type { Values } from '../template/values.js';
import { serverOf } from '../util/origins.js';
import { quote } from '../util/text.js';
import { isReserved } from './reserved.js';
import { collectionOrSelf } from './steps/resource.js';
import type { AppOptions } from './types.js';

/** What the nodes of an app share, until `$with` gives some of them another. */
export interface Scope {
  client: Client;
  params: Values;
  strict: boolean;
  mixins: ReadonlyMap<ResourceTemplate, readonly object[]>;
  paging: AppOptions['paging'];
  /** What ends every path below the root of `pathTo`, such as `.json`. */
  suffix: string;
}

export function createScope(client: Client): Scope {
  return {
    client,
    params: {},
    strict: true,
    mixins: new Map(),
    paging: undefined,
    suffix: '',
  };
}

export function extendScope(scope: Scope, options: AppOptions): Scope {
  const { params, strict = scope.strict, mixins: added = {}, paging, ...clientOptions } = options;
  const mixins = new Map(scope.mixins);
  for (const [name, mixin] of Object.entries(added)) {
    const reserved = Object.keys(mixin).find(isReserved);
    if (reserved)
      throw new RouteError(
        `The mixin for ${quote(name)} cannot replace ${quote(reserved)}. Rename it.`,
      );
    const template = scope.client.description.templates.named(name);
    for (const target of new Set([template, collectionOrSelf(template)])) {
      mixins.set(target, [mixin, ...(mixins.get(target) ?? [])]);
    }
  }
  const client = extendClient(scope.client, clientOptions);
  return {
    ...scope,
    client,
    params: { ...scope.params, ...params },
    strict,
    mixins,
    paging: paging ?? scope.paging,
  };
}

/** The servers that a description names, as {@link serverOf} spells them. */
export function originsOf(templates: ResourceTemplates): Set<string> {
  const addresses = templates
    .all()
    .flatMap(({ data }) => [data.uri_template ?? '', ...Object.values(data.method_bases ?? {})]);
  const origins = [...new Set(addresses.map(originOf))];
  return new Set(origins.flatMap((origin) => resolveUrl(origin ?? '')?.origin ?? []).map(serverOf));
}
