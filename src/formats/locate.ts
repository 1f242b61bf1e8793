import { appendPath, withoutOrigin } from '../model/address/base.js';
import { childrenOf, type LazyData, operationsOf } from '../model/data.js';
import type { InteractiveFlow, SecurityScheme } from '../model/operation.js';
import { originOf } from '../template/sections.js';
import { encodeName } from '../util/encoding.js';
import { mapValues } from '../util/objects.js';
import { isOwnOrigin } from '../util/origins.js';
import type { Source } from './reader.js';

/** Gives every template its whole address, by what is known of where the description came from. */
export function locate(tree: readonly LazyData[], source: Source): readonly LazyData[] {
  const located = withAbsoluteAddresses(tree, source);
  const { origin, trusts } = source;
  const isAtHome = ({ uri_template = '', api_base = uri_template }: LazyData) =>
    trusts?.(originOf(api_base) ?? '');
  if (!origin || !trusts || located.some(isAtHome)) return located;
  return movedTo(origin, trusts, located);
}

/** Puts `origin` in the place of each server that is not trusted. The paths stay. */
function movedTo(
  origin: string,
  trusts: (origin: string) => boolean,
  tree: readonly LazyData[],
): LazyData[] {
  const move = (address: string) =>
    trusts(originOf(address) ?? '') ? address : origin + withoutOrigin(address);
  return tree.map(({ uri_template = '', method_bases, ...template }) => {
    const former = originOf(uri_template) ?? '';
    const moveIfOwn = (url: string | undefined) =>
      url && originOf(url) === former ? move(url) : url;
    const moveFlow = (flow: InteractiveFlow | undefined) =>
      flow && {
        startUrl: moveIfOwn(flow.startUrl) ?? '',
        tokenUrl: moveIfOwn(flow.tokenUrl) ?? '',
        refreshUrl: moveIfOwn(flow.refreshUrl),
      };
    const moveScheme = (scheme: SecurityScheme) => ({
      ...scheme,
      passwordUrl: moveIfOwn(scheme.passwordUrl),
      metadataUrl: moveIfOwn(scheme.metadataUrl),
      clientCredentialsUrl: moveIfOwn(scheme.clientCredentialsUrl),
      passwordRefreshUrl: moveIfOwn(scheme.passwordRefreshUrl),
      clientCredentialsRefreshUrl: moveIfOwn(scheme.clientCredentialsRefreshUrl),
      browserFlow: moveFlow(scheme.browserFlow),
      deviceFlow: moveFlow(scheme.deviceFlow),
    });
    return {
      ...template,
      uri_template: move(uri_template),
      api_base: template.api_base && move(template.api_base),
      // With the host replaced, a param such as the `region` of `{region}.example.com` is no longer
      // needed.
      params: template.params?.filter((name) => !former.includes(`{${encodeName(name)}}`)),
      method_bases: method_bases && mapValues(method_bases, move),
      operations: () =>
        operationsOf(template.operations).map((operation) => ({
          ...operation,
          security: operation.security?.map((schemes) => schemes.map(moveScheme)),
        })),
      resource_templates: () => movedTo(origin, trusts, childrenOf(template.resource_templates)),
    };
  });
}

/**
 * Resolves relative addresses. Where a server names itself in another way, as with http behind a
 * proxy that speaks https, the origin that it was reached at is used.
 */
function withAbsoluteAddresses(tree: readonly LazyData[], source: Source): readonly LazyData[] {
  const { url, base: givenBase } = source;
  if (!url) return tree;
  const addressOf = ({ uri_template, path_template = '' }: LazyData) => {
    if (uri_template) return resolve(uri_template, url);
    if (givenBase) return appendPath(givenBase, path_template);
    return resolve(path_template, url, url.origin);
  };
  return tree.map(({ method_bases, resource_templates, ...template }) => ({
    ...template,
    uri_template: addressOf(template),
    api_base: template.api_base && resolve(template.api_base, url),
    method_bases: method_bases && mapValues(method_bases, (base) => resolve(base, url)),
    resource_templates: () => withAbsoluteAddresses(childrenOf(resource_templates), source),
  }));
}

/** Resolves a pattern as a relative URL. `new URL()` would encode its braces. */
function resolve(pattern: string, url: URL, base?: string): string {
  const origin = originOf(pattern);
  if (origin === undefined) {
    if (pattern.startsWith('{+')) return pattern;
    const [dots = ''] = /^(?:\.\.?\/)*/.exec(pattern) ?? [];
    const start = /^\{?\//.test(pattern) ? url.origin : (base ?? new URL(dots || '.', url).href);
    return appendPath(start, pattern.slice(dots.length));
  }
  if (origin.startsWith('//')) return url.protocol + pattern;

  return isOwnOrigin(origin.toLowerCase(), url)
    ? url.origin + pattern.slice(origin.length)
    : pattern;
}
