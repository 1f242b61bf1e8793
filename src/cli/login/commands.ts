import { grantsFor } from '../../http/auth/schemes.js';
import { messageOf, printable } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import { survey } from '../profiles/survey.js';
import { openProfile } from '../profiles/use.js';
import { amendProfile, profileNamed } from '../store/profiles.js';
import { type Credential, changeSecrets, secretsOf } from '../store/secrets.js';
import { tell, warn } from '../terminal.js';
import { askForCredentials } from './by-asking.js';
import { contextFor } from './context.js';
import type { Context } from './endpoints.js';
import { credentialsFrom, readAuth } from './from-input.js';
import { stopAsking } from './questions.js';
import { fresh } from './stored.js';

/** `pathto login` */
export async function login(line: Invocation): Promise<void> {
  const { name = '', isDevice, readsInput } = line;
  const profile = await openProfile(name);
  const auth = readsInput ? await readAuth().finally(stopAsking) : undefined;
  const { context, isDescriptionOpen } = await contextFor(profile, line);
  const { clientId, issuer, scope, home } = context;
  const { origin } = home;
  // A client's id that is only remembered may be that of any flow, so it does not narrow the choice.
  const wishes = { isDevice, hasIssuer: Boolean(issuer), hasClientId: Boolean(line.clientId) };
  const given = auth
    ? await credentialsFrom(auth, context)
    : await askForCredentials(context, wishes).finally(stopAsking);
  for (const credential of given) checkSendable(credential);
  const isForDescription = !isDescriptionOpen && given.length === 1;
  const credentials = isForDescription ? given.map((each) => withItsHeader(each, context)) : given;

  await changeSecrets(name, (secrets) => ({ ...secrets, login: { origin, credentials } }));
  const flags = { clientId: clientId ?? personsClientId(credentials), issuer, scope };
  if (Object.values(flags).some(Boolean)) await amendProfile(name, flags);
  const wasChecked = credentials.every((credential) => 'token' in credential);
  tell(
    wasChecked
      ? `Logged in to @${name}.`
      : `Saved the login of @${name}. It goes only to ${origin}.`,
  );
  if (!isDescriptionOpen) await searchAgain(name);
}

/** The request for a description cannot learn from that description which header a key goes in. */
function withItsHeader(credential: Credential, { client }: Context): Credential {
  if (!('secret' in credential) || typeof credential.secret !== 'string') return credential;
  const { scheme: name, secret } = credential;
  const auth = name === undefined ? secret : { schemes: { [name]: secret } };
  const [{ scheme } = {}] = grantsFor(auth, undefined, client.description, () => true);
  return scheme?.in === 'header' && scheme.key
    ? { secret: { header: scheme.key, token: secret } }
    : credential;
}

/** A key with a line break would be saved, and then fail at every call. */
function checkSendable(credential: Credential): void {
  const secret = 'secret' in credential ? credential.secret : credential.token.accessToken;
  const text = typeof secret === 'string' ? secret : Object(secret).token;
  if (text === '') throw new Error('The key is empty, so nothing is saved.');
  if (text && /\p{Cc}/u.test(text))
    throw new Error('The key or token has a control character in it, so nothing is saved.');
}

function personsClientId(credentials: Credential[]): string | undefined {
  const tokens = credentials.flatMap((each) => ('token' in each ? each.token : []));
  return tokens.find(({ grant }) => grant !== 'client_credentials')?.clientId;
}

/** The description may have been behind the login. */
async function searchAgain(name: string): Promise<void> {
  try {
    const { hasNone, isUnreachable, summary } = await survey(await openProfile(name));
    if (hasNone) await amendProfile(name, { open: true });
    if (!isUnreachable) tell(summary);
  } catch (error) {
    warn(messageOf(error));
  }
}

/** `pathto logout` */
export async function logout({ name = '' }: Invocation): Promise<void> {
  if (!(await secretsOf(name)).login) {
    await profileNamed(name);
    return tell(`@${name} was not logged in.`);
  }
  await changeSecrets(name, (secrets) => ({ ...secrets, login: undefined }));
  tell(`Logged out of @${name}.`);
}

/** A script that gets a token may run for a while. */
const marginForScripts = 300;

/** `pathto token` */
export async function token({ name = '' }: Invocation): Promise<void> {
  const { target, login: stored } = await openProfile(name);
  if (!stored) throw new Error(`@${name} is not logged in. Run: pathto login @${name}`);

  const tokens = stored.credentials.filter((each) => 'token' in each);
  const [credential, another] = tokens.length > 0 ? tokens : stored.credentials;
  if (!credential || another)
    throw new Error(`The login of @${name} is several secrets, and not one token.`);
  const slot = {
    name,
    scheme: credential.scheme,
    home: { origin: stored.origin, headers: target.headers },
  };
  const secret =
    'token' in credential
      ? (await fresh(slot, credential.token, marginForScripts)).accessToken
      : credential.secret;
  if (typeof secret === 'object' && 'password' in secret)
    throw new Error(
      `The login of @${name} is a password that is sent with each call, so it has no token.`,
    );
  process.stdout.write(`${printable(typeof secret === 'string' ? secret : secret.token)}\n`);
}
