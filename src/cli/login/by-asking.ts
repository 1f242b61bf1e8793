import { usualSecurity } from '../../http/auth/schemes.js';
import type { Credential, PlainSecret, StoredToken } from '../store/secrets.js';
import { tell } from '../terminal.js';
import type { Context } from './endpoints.js';
import { ask, askSecret } from './questions.js';
import { agreedEndpoints, trade } from './trade.js';
import { chooseWays, type Way, type Wishes } from './ways.js';

/** Asks for what the description's security schemes need. */
export async function askForCredentials(context: Context, wishes: Wishes): Promise<Credential[]> {
  const { client, fallbackScheme } = context;
  const described = usualSecurity(client.description.templates);
  const alternatives = described.length === 0 && fallbackScheme ? [[fallbackScheme]] : described;
  const { ways, hasRivals } = await chooseWays(alternatives, wishes);
  const credentials: Credential[] = [];
  for (const way of ways) {
    const got = await follow(way, context);
    // A token of OAuth2 has only one place to go, and then also serves where nothing is described.
    const needsName = ways.length > 1 || (hasRivals && 'secret' in got);
    credentials.push({ scheme: needsName ? way.scheme?.name : undefined, ...got });
  }
  return credentials;
}

async function follow(
  { method, scheme }: Way,
  context: Context,
): Promise<{ secret: PlainSecret } | { token: StoredToken }> {
  switch (method) {
    case 'key':
      return { secret: (await askSecret(`Key for the ${scheme?.in} ${scheme?.key}`)).trim() };
    case 'token':
      if (!scheme)
        tell(
          'No way to log in is described, so this asks for a Bearer token. For a password or another header, press Ctrl+C and use --stdin. For a login in the browser, use --issuer.',
        );
      return { secret: (await askSecret('Token')).trim() };
    case 'basic':
      return { secret: await askForLogin() };
    case 'password':
    case 'client': {
      const endpoints = await agreedEndpoints(method, scheme, context);
      const secret = method === 'password' ? await askForLogin() : await askForClient(context);
      return { token: await trade(secret, scheme, endpoints, context) };
    }
    case 'browser':
      return { token: await (await import('./person/browser.js')).inBrowser(scheme, context) };
    case 'device':
      return { token: await (await import('./person/device.js')).onDevice(scheme, context) };
  }
}

async function askForLogin() {
  return { username: await ask('Username'), password: await askSecret('Password') };
}

async function askForClient({ clientId }: Context) {
  return {
    clientId: clientId ?? (await ask('Client id')),
    clientSecret: (await askSecret('Client secret')).trim(),
  };
}
