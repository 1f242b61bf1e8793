import { text as textOf } from 'node:stream/consumers';
import {
  type Grant,
  grantsFor,
  needsToken,
  schemeNamed,
  usualSecurity,
} from '../../http/auth/schemes.js';
import type { Auth, Secret } from '../../http/options.js';
import type { SecurityScheme } from '../../model/operation.js';
import { checkAuth } from '../../options/auth.js';
import { parseAuth } from '../source.js';
import type { Credential, PlainSecret } from '../store/secrets.js';
import { UsageError } from '../target.js';
import type { Context } from './endpoints.js';
import { askSecret } from './questions.js';
import { agreedEndpoints, trade } from './trade.js';

/** What `pathto login --stdin` is given: the same that PATHTO_AUTH would hold. */
export async function readAuth(): Promise<Auth> {
  const text = process.stdin.isTTY
    ? await askSecret('A key, a token, or JSON as for PATHTO_AUTH')
    : await textOf(process.stdin);
  const auth = parseAuth(text, 'The input');
  if (!auth) throw new UsageError('--stdin got nothing. Pipe in a key, a token, or JSON.');
  if (typeof auth === 'string' && /[\r\n]/.test(auth))
    throw new UsageError('--stdin got several lines. A login is JSON: {"username":…,"password":…}');
  checkAuth(auth);
  return auth;
}

export async function credentialsFrom(auth: Auth, context: Context): Promise<Credential[]> {
  if (typeof auth !== 'object' || !('schemes' in auth))
    return [await credentialFrom(auth, schemeFor(auth, context), context)];

  const { templates } = context.client.description;
  const entries = Object.entries(auth.schemes).map(([name, secret]) => ({
    secret,
    scheme: schemeNamed(name, templates),
  }));
  if (entries.length === 0) throw new UsageError('--stdin got no secret in schemes.');
  const credentials: Credential[] = [];
  for (const { secret, scheme } of entries)
    credentials.push({ scheme: scheme.name, ...(await credentialFrom(secret, scheme, context)) });
  return credentials;
}

/** The scheme that a call would use for the secret. */
function schemeFor(
  secret: Secret,
  { client, issuer, clientId, fallbackScheme }: Context,
): Grant['scheme'] | undefined {
  if (typeof secret !== 'object' || 'header' in secret || issuer) return undefined;
  const isDescribed = usualSecurity(client.description.templates).length > 0;
  if (!isDescribed && fallbackScheme) return fallbackScheme;
  const withFlags = { ...secret, clientId: secret.clientId ?? clientId } as Secret;
  return grantsFor(withFlags, undefined, client.description, () => true)[0]?.scheme;
}

async function credentialFrom(
  secret: Secret,
  scheme: SecurityScheme | undefined,
  context: Context,
): Promise<Credential> {
  // JSON has no functions, so a token here is text.
  if (typeof secret !== 'object' || 'header' in secret) return { secret: secret as PlainSecret };
  if ('username' in secret) {
    const hasFlow = context.issuer ?? scheme?.passwordUrl ?? scheme?.metadataUrl;
    if (!hasFlow && !needsToken(secret))
      return { secret: { username: secret.username, password: secret.password } };
  }
  const flow = 'username' in secret ? 'password' : 'client';
  const endpoints = await agreedEndpoints(flow, scheme, context, secret.tokenUrl);
  return { token: await trade(secret, scheme, endpoints, context) };
}
