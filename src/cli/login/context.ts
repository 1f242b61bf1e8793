import { positionOfNode } from '../../chain/node.js';
import type { App } from '../../chain/types.js';
import { basic } from '../../http/auth/schemes.js';
import type { SecurityScheme } from '../../model/operation.js';
import { pathTo } from '../../path-to.js';
import type { Invocation } from '../arguments.js';
import { fromCopy, memoryFor } from '../profiles/recall.js';
import { type Survey, survey } from '../profiles/survey.js';
import { originOf } from '../profiles/target.js';
import { loadProfile, type OpenProfile } from '../profiles/use.js';
import { isNotFound, type Subject } from '../source.js';
import { profileNamed } from '../store/profiles.js';
import type { Credential } from '../store/secrets.js';
import { noFlags } from '../target.js';
import { warn } from '../terminal.js';
import type { Context } from './endpoints.js';
import { LoginNeeded } from './stored.js';

/** Gathers what a login goes by: the flags, the profile, the description and the last login. */
export async function contextFor(profile: OpenProfile, line: Invocation) {
  const { name, target } = profile;
  const stored = await profileNamed(name);
  const [last] = profile.login?.credentials ?? [];
  const { subject: live, wantsBasic } = await surveyed(profile);
  const subject = live ?? (await copyOf(profile));
  const origin = originOf(target, subject?.app);

  const { clientId = stored.clientId, issuer = stored.issuer, scope = stored.scope } = line;
  const lastTokenUrl = last && 'token' in last ? last.token.tokenUrl : undefined;
  const context: Context = {
    home: { origin, headers: target.headers },
    client: clientOf(subject?.app ?? pathTo<App>(target.base ?? origin)),
    clientId,
    issuer,
    scope,
    redirectUri: stored.redirectUri,
    agreedOrigins: [line.issuer, lastTokenUrl].flatMap((url) => (url ? new URL(url).origin : [])),
    fallbackScheme: (last && schemeOf(last)) ?? (wantsBasic ? basic : undefined),
    canAsk: !line.readsInput,
  };
  return { context, isDescriptionOpen: live !== undefined && !live.place?.wantsAuth };
}

/** The description may need the very login that has expired. */
async function surveyed(profile: OpenProfile): Promise<Partial<Survey>> {
  try {
    const found = await survey(profile);
    if (found.isUnreachable) warn(found.summary);
    return found;
  } catch (error) {
    if (error instanceof LoginNeeded || isNotFound(error)) return {};
    throw error;
  }
}

async function copyOf(profile: OpenProfile): Promise<Subject | undefined> {
  const memory = await memoryFor(profile.name, profile.target);
  const loading = memory && { withSchemas: false, discover: fromCopy(memory) };
  return (
    loading &&
    loadProfile({ ...profile, login: undefined }, noFlags, loading).catch(() => undefined)
  );
}

function clientOf(app: App): Context['client'] {
  const position = positionOfNode(app);
  if (!position) throw new TypeError('The app is no node');
  return position.scope.client;
}

/** The scheme that would lead to the same kind of credential again. */
function schemeOf(credential: Credential): SecurityScheme | undefined {
  if ('secret' in credential) return 'password' in Object(credential.secret) ? basic : undefined;
  const { grant, tokenUrl, refreshUrl, prefix } = credential.token;
  const scheme = { name: 'OAuth2', type: 'bearer', prefix } as const;
  if (grant === 'password')
    return { ...scheme, passwordUrl: tokenUrl, passwordRefreshUrl: refreshUrl };
  return grant === 'client_credentials' ? { ...scheme, clientCredentialsUrl: tokenUrl } : undefined;
}
