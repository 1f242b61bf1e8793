import { authExamples } from '../../model/operation.js';
import { fieldsOf, scalarOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { isCallersHeader } from '../headers.js';
import type { Auth } from '../options.js';
import { provenances } from '../provenance.js';
import { hasCredentials, trusts } from '../trust.js';
import type { Client, Outgoing } from '../types.js';
import { isSecretName, resolveUrl } from '../urls.js';

/** What to do about a 401. */
export function authAdvice(client: Client, request: Outgoing, response: Response): string[] {
  const auth = client.secrets.auth?.auth;
  const hasOwnHeader = isCallersHeader(request, 'authorization');
  if (provenances.get(response)?.hasLeft && (hasCredentials(client) || hasOwnHeader))
    return [heldBackAdvice(client, response.url)];
  if (hasOwnHeader) return [];

  const security = request.operation?.security;
  if (security) return auth ? [] : [`It takes ${authExamples(security).join(' or ')}.`];
  // With no scheme described, a key or a token has gone as Bearer, which was only a guess.
  const asked = challengeAdvice(response.headers.get('www-authenticate'), auth);
  if (!asked || typeof auth === 'object') return [];
  return [auth ? `The option auth was sent as a Bearer token, and refused. ${asked}` : asked];
}

/** Says why the credentials did not go to an address. */
export function heldBackAdvice(client: Client, address: string): string {
  const origin = resolveUrl(address)?.origin ?? '';
  const heldBack = 'Your credentials (auth or headers) were not sent';
  const { former } = client.trust;
  if (trusts(client, origin) || (former && trusts({ trust: former }, origin)))
    return `${heldBack}, since the way there led through an origin that is not trusted. If you trust that one, add it to trustedOrigins.`;
  return `${heldBack}, since ${origin} is not trusted. If you trust it, give the app { trustedOrigins: [${quote(origin)}] }.`;
}

/** Schemes that are a word before the key, in the Authorization header. */
const prefixScheme = /^(?:token|jwt|key)$/i;

/** The form of `auth` that a WWW-Authenticate header asks for, unless it has that form already. */
export function challengeAdvice(
  challenge: string | null,
  auth: Auth | undefined,
): string | undefined {
  if (!challenge || /\bbearer\b/i.test(challenge)) return undefined;
  const [scheme = ''] = /^[\w-]{1,60}/.exec(challenge) ?? [];
  const given = fieldsOf(auth);
  const pass = (form: string) => `The server asks for ${scheme}, so pass { auth: ${form} }.`;
  const inHeader = (header: string, token: string) =>
    scalarOf(given.header).toLowerCase() === header.toLowerCase()
      ? undefined
      : pass(`{ header: ${quote(header)}, ${token} }`);

  if (/^basic$/i.test(scheme))
    return 'username' in given ? undefined : pass('{ username, password }');
  if (prefixScheme.test(scheme)) return inHeader('Authorization', `token: '${scheme} …'`);
  // Some servers name the header of their key, where the name of a scheme belongs.
  const isHeaderName = /^x-/i.test(scheme) || (scheme.includes('-') && isSecretName(scheme));
  return isHeaderName ? inHeader(scheme, 'token') : undefined;
}
