import { ProtocolError } from '../errors.js';
import { showUrl } from '../http/urls.js';

/** The error for a collection that cannot be read whole. */
export function cutShort(url: URL, problem: string, advice = howToGoOn): ProtocolError {
  return new ProtocolError(`The collection at ${showUrl(url)} ${problem}. ${advice}`);
}

export const howToGoOn =
  'Say how to go on, as in { nextPage: (body) => body.cursor && { after: body.cursor } }. It may give a URL, { json } for the next body, or nothing at the end.';
