import { RouteError } from '../errors.js';
import { fieldsOf, kindOf } from '../util/objects.js';
import { provenances } from './provenance.js';

/** The ETag for the option `ifMatch`. Without one, the write would overwrite whatever is there. */
export function etagOf(given: unknown): string {
  if (typeof given === 'string' && given !== '') return given;
  if (kindOf(given) === 'Promise') throw new RouteError('ifMatch is a promise. Await it first.');
  if (typeof given !== 'object' || given === null) {
    throw new RouteError(
      `ifMatch must be the Response, the parsed body or the item that you read, but is ${given === '' ? 'empty' : kindOf(given)}`,
    );
  }
  const headers =
    kindOf(given) === 'Response' ? (given as Response).headers : provenances.get(given)?.headers;
  const fields = fieldsOf(given);
  const etag = headers?.get('etag') ?? fields['@odata.etag'] ?? fields['@etag'];
  if (typeof etag === 'string' && etag !== '') return etag;
  throw new RouteError(`ifMatch has no ETag, so nothing is sent. ${whyNone(given, headers)}`);
}

function whyNone(given: object, headers: Headers | undefined): string {
  if (headers)
    return 'The server sent no ETag header. If the body has @odata.etag, pass the parsed body.';
  if (provenances.has(given))
    return "It is a part of a page, and a page's ETag is not that of its items. GET the resource itself, and pass that.";
  return 'Pass the Response or the parsed body itself, and not a copy of it.';
}
