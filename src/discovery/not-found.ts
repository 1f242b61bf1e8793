import { ProtocolError } from '../errors.js';
import { challengeAdvice, heldBackAdvice } from '../http/failure/auth-advice.js';
import { hasCredentials } from '../http/trust.js';
import type { Client } from '../http/types.js';
import { inBrowser, showUrl } from '../http/urls.js';
import { listOf } from '../util/suggest.js';
import { quote } from '../util/text.js';
import type { Entry, Search } from './search.js';

const maxLines = 8;

/**
 * The error for a search that found nothing: what was asked, what came of it, and what to do next.
 */
export function notFound(search: Search): ProtocolError {
  const heading = `Found no description of ${showUrl(search.url)}. Tried:`;
  return new ProtocolError([heading, ...requestLines(search), ...adviceLines(search)].join('\n'));
}

/** A line for each request. The guesses that had the most common outcome, often a 404, share one. */
function requestLines({ log }: Search): string[] {
  const entries = [...log];
  const lineOf = ([request, { outcome }]: [string, Entry]) => `  ${showUrl(request)} → ${outcome}`;
  const guesses = entries.filter(([, { isGuess }]) => isGuess);
  const countOf = (outcome: string) =>
    guesses.filter(([, entry]) => entry.outcome === outcome).length;
  const [usual] = guesses.map(([, { outcome }]) => outcome).sort((a, b) => countOf(b) - countOf(a));
  const notable = entries.filter(([, { isGuess, outcome }]) => !isGuess || outcome !== usual);
  const examples = guesses
    .filter(([, { outcome }]) => outcome === usual)
    .slice(0, 3)
    .map(([request]) => new URL(request.split(' ')[1] ?? '').pathname);

  const lines = notable.slice(0, maxLines).map(lineOf);
  if (notable.length > maxLines) lines.push(`  ${notable.length - maxLines} more requests`);
  if (usual) lines.push(`  ${countOf(usual)} usual places, such as ${listOf(examples)} → ${usual}`);
  return lines;
}

function adviceLines({ client, url, log, redirects }: Search): string[] {
  const entries = [...log.values()];
  const guessCount = entries.filter(({ isGuess }) => isGuess).length;
  const refusals = entries.flatMap(({ refusal }) => refusal ?? []);
  // A place that most of the guesses were redirected to is probably a login page.
  const login = [...redirects].find(([, count]) => count > 2 && count > guessCount / 2)?.[0];
  const advice = [
    login && `The guesses were redirected to ${showUrl(login)}, which may be a login page.`,
    (refusals.length > 0 || login) && credentialsAdvice(client, refusals),
    inBrowser &&
      'Across origins, a page sees Link headers only if the server sends Access-Control-Expose-Headers: Link.',
    `To go on without a description, use pathTo(${quote(showUrl(url.origin + url.pathname))}). If there is one, pass { descriptionUrl }: its address, its docs page, or a file as new URL('./openapi.yaml', import.meta.url).`,
  ];
  return advice.filter((line) => typeof line === 'string');
}

function credentialsAdvice(client: Client, refusals: NonNullable<Entry['refusal']>[]): string {
  const atHome = refusals.filter(({ untrustedUrl }) => !untrustedUrl);
  const elsewhere = refusals[0]?.untrustedUrl;
  if (atHome.length === 0 && elsewhere && hasCredentials(client))
    return heldBackAdvice(client, elsewhere);

  const auth = client.secrets.auth?.auth;
  const asked = atHome.map(({ challenge }) => challengeAdvice(challenge, auth)).find(Boolean);
  if (!auth || atHome.length === 0) {
    const usual =
      "Pass them as { auth: '…' }, or in { headers: { authorization: '…' } } or a cookie header.";
    return `The server wants credentials. ${asked ?? usual}`;
  }
  if (typeof auth === 'object')
    return `The server refused the option auth. ${asked ?? 'Check its values.'}`;
  const otherHeader =
    "If the key belongs in another header, pass { auth: { header: '…', token } }.";
  return `The option auth was sent as a Bearer token, and refused. ${asked ?? otherHeader}`;
}
