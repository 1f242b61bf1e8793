import { ProtocolError } from '../errors.js';
import { inBrowser, showUrl } from '../http/urls.js';
import type { Search } from './search.js';

/** The error for a search that found nothing: each request, its answer, and what to do next. */
export function notFound({ url, log }: Search): ProtocolError {
  const requests = Array.from(
    log,
    ([request, { outcome }]) => `  ${showUrl(request)} → ${outcome}`,
  );
  const wasRefused = [...log.values()].some(({ status }) => status === 401 || status === 403);
  const advice = [
    wasRefused && "The server wants credentials. Pass them as { headers: { authorization: '…' } }.",
    inBrowser &&
      'Across origins, a page sees Link headers only if the server sends Access-Control-Expose-Headers: Link.',
    "If you know where the description is, pass { descriptionUrl: '…' }. If there is none, give createApp() a name map.",
  ];
  return new ProtocolError(
    [
      `Found no description of ${showUrl(url)}. Tried:`,
      ...requests,
      ...advice.filter(Boolean),
    ].join('\n'),
  );
}
