import type { PagingOptions } from '../../collections/options.js';
import type { Collection } from '../../collections/page.js';
import { RouteError } from '../../errors.js';
import type { RequestDefaults } from '../../http/options.js';
import { excerpt } from '../../util/text.js';
import type { Described, Position } from '../position.js';
import { labelOf } from '../steps/navigate.js';
import { allows } from './allowed-methods.js';
import { requestAt } from './prepare.js';

/** Checks all that can be checked before a collection is read, and gives its first request. */
export function collectionAt(
  position: Position,
  options: RequestDefaults & PagingOptions,
): Collection {
  const { items, paging, prefetch, stream, nextPage, method: named, ...ofRequest } = options;
  if (nextPage && paging != null) throw new RouteError('Pass paging or nextPage, not both');

  // Listing must not create, so only a body or the option `method` makes it anything but a GET.
  const hasBody = ofRequest.json !== undefined || ofRequest.form;
  const method = named?.toUpperCase() ?? (hasBody ? 'POST' : 'GET');
  if (named === undefined && position.kind === 'described') checkMeant(position, method);
  const [client, first] = requestAt(position, method, ofRequest);
  return { client, first, options: { ...options, paging: paging ?? position.scope.paging } };
}

function checkMeant(position: Described, method: string): void {
  const { template } = position.resource;
  const { operation } = position.arrival;
  const isPostOnly =
    position.scope.strict && !allows(template, method) && template.methods.includes('POST');
  const meant = operation?.method ?? (isPostOnly ? 'POST' : method);
  if (meant === method) return;
  throw new RouteError(
    `${operation?.id ? excerpt(operation.id) : labelOf(position)} takes ${meant}, and a collection is read by ${method} unless you say so. ` +
      `Pass { method: '${meant}' }${meant === 'POST' ? ', or the search as { json } or { form }' : ''}.`,
  );
}
