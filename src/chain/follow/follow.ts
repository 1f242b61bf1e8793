import { RouteError } from '../../errors.js';
import type { RequestDefaults } from '../../http/options.js';
import { provenances } from '../../http/provenance.js';
import { afterLink, withOwnOrigin } from '../../http/trust.js';
import { linkFor, linksNamed, linksOf, methodsOf, targetUrlOf } from '../../links/choose.js';
import type { Link } from '../../links/header.js';
import { checkOptions } from '../../options/check.js';
import { urlAt } from '../addresses.js';
import type { GivenAddress, Position } from '../position.js';
import { extendScope } from '../scope.js';
import { positionAt } from '../steps/given-addresses.js';
import { withSuffix } from '../steps/without-template.js';
import type { FollowOptions } from '../types.js';
import { type Source, sourceFor, sourceInHand } from './source.js';

/** What `node.$follow(rel)` means. */
export async function followLink(
  node: Position,
  target: string | Link,
  options: FollowOptions = {},
): Promise<Position> {
  checkOptions(options, '$follow');
  if (typeof target !== 'string' && typeof target?.uri !== 'string')
    throw new RouteError('$follow takes a rel, or one of the links of .$links()');
  const { params, ...ofSource } = options;
  const { from, ...others } = ofSource;

  const isRel = typeof target === 'string';
  const source = await (isRel || 'from' in options
    ? sourceFor(node, ofSource)
    : sourceInHand(node, target));
  const link = isRel ? linkFor(target, source) : target;
  const methods = methodsOf(isRel ? linksNamed(target, source) : [link], link);
  const url = targetUrlOf(link, params, new URL(source.url));
  // If nothing was fetched, options such as headers become defaults of the new node.
  const scope = from || !isRel ? extendScope(node.scope, others) : node.scope;
  return positionOfLink({ ...node, scope }, source, url, { type: link.type, methods });
}

/** The node that a link of a source leads to, with the trust that a link has. */
export function positionOfLink(
  node: Position,
  source: Pick<Source, 'type' | 'hasLeft' | 'withoutKeys'>,
  target: URL,
  about: Pick<GivenAddress, 'type' | 'methods' | 'requestType'> = {},
): Position {
  const { scope } = node;
  const url = withSuffix(node, source.withoutKeys(target.href));
  const client = withOwnOrigin(scope.client, urlAt(node)?.origin);
  const given = {
    ...about,
    url,
    isExact: true,
    type: about.type ?? source.type,
    mayBeSigned: url.includes('?'),
  };
  const position = positionAt(
    { ...node, scope: { ...scope, client: afterLink(client, false) } },
    given,
  );
  return { ...position, scope: { ...scope, client: afterLink(client, source.hasLeft) } };
}

/** What `node.$links()` means. */
export async function linksAt(
  node: Position,
  options: RequestDefaults & Pick<FollowOptions, 'from'> = {},
): Promise<Link[]> {
  checkOptions(options, '$links');
  const source = await sourceFor(node, options);
  const links = linksOf(source);
  const { url, type, hasLeft } = source;
  for (const link of links) provenances.set(link, { url, type, hasLeft });
  return links;
}
