import type { OAuthOptions } from '../../http/options.js';
import { isPlainObject } from '../../util/objects.js';
import { fileByName } from './by-name.js';
import { pathOf } from './folders.js';
import { aUrl } from './profiles.js';
import { flag, listOf, mapOf, mustBe, objectOf, optional, type Shape, text } from './shape.js';

/** An entry of secrets.json. What is sent to the API says which origin it was given for. */
export interface ProfileSecrets {
  headers?: StoredHeaders | undefined;
  login?: StoredLogin | undefined;
  /** The profile's URLs that hold a password or a key. profiles.json has them without. */
  urls?: string[] | undefined;
}

export interface StoredHeaders {
  origin: string;
  /** The host of the description, if that is another. As with -H, it gets them if it refuses without. */
  sourceOrigin?: string | undefined;
  values: { name: string; value: string }[];
}

export interface StoredLogin {
  origin: string;
  credentials: Credential[];
}

/** `scheme` is the name of the security scheme that it is for. Without one, it is for any. */
export type Credential = { scheme?: string | undefined } & (
  | { secret: PlainSecret }
  | { token: StoredToken }
);

/** A secret that is sent as it is, in the form of the option `auth`. */
export type PlainSecret =
  string | { header: string; token: string } | { username: string; password: string };

/** A token of OAuth2, and all that is needed to renew it. */
export interface StoredToken extends TokenIssuer {
  accessToken: string;
  refreshToken?: string | undefined;
  issuedAt: string;
  expiresAt?: string | undefined;
}

export interface TokenIssuer {
  grant: (typeof grants)[number];
  tokenUrl: string;
  /** Where a refresh token goes, if not to `tokenUrl`. */
  refreshUrl?: string | undefined;
  clientId?: string | undefined;
  clientSecret?: string | undefined;
  /** Set if the endpoint takes the client's secret only in the form, and not by Basic. */
  wantsSecretInForm?: boolean | undefined;
  scope?: string | undefined;
  params?: OAuthOptions['params'];
  /** What precedes the token in the Authorization header, if that is not `Bearer`. */
  prefix?: string | undefined;
}

const grants = ['authorization_code', 'device_code', 'password', 'client_credentials'] as const;

const aTime = mustBe('a time', (value) => !Number.isNaN(Date.parse(String(value))));

const aToken = objectOf({
  accessToken: text,
  refreshToken: optional(text),
  issuedAt: aTime,
  expiresAt: optional(aTime),
  grant: mustBe(grants.join(' or '), (value) => grants.some((grant) => grant === value)),
  tokenUrl: aUrl,
  refreshUrl: optional(aUrl),
  clientId: optional(text),
  clientSecret: optional(text),
  wantsSecretInForm: optional(flag),
  scope: optional(text),
  params: optional(mapOf(() => undefined)),
  prefix: optional(text),
});

const aPlainSecret: Shape = (value, place) => {
  if (!isPlainObject(value)) return text(value, place);
  const fields = 'header' in value ? ['header', 'token'] : ['username', 'password'];
  return objectOf(Object.fromEntries(fields.map((name) => [name, text])))(value, place);
};

const aCredential: Shape = (value, place) => {
  const content: Record<string, Shape> =
    isPlainObject(value) && 'token' in value ? { token: aToken } : { secret: aPlainSecret };
  return objectOf({ scheme: optional(text), ...content })(value, place);
};

export const secretsFile = fileByName<ProfileSecrets>(
  pathOf('data', 'secrets.json'),
  objectOf({
    headers: optional(
      objectOf({
        origin: aUrl,
        sourceOrigin: optional(aUrl),
        values: listOf(objectOf({ name: text, value: text })),
      }),
    ),
    login: optional(objectOf({ origin: aUrl, credentials: listOf(aCredential) })),
    urls: optional(listOf(text)),
  }),
  'Correct it, or delete it and log in again.',
);

export async function secretsOf(name: string): Promise<ProfileSecrets> {
  return (await secretsFile.all()).get(name) ?? {};
}

/** Leaves no empty entry, and makes no file for one. */
export async function changeSecrets(
  name: string,
  change: (secrets: ProfileSecrets) => ProfileSecrets,
): Promise<void> {
  const isEmpty = (secrets: ProfileSecrets) => Object.values(secrets).every((field) => !field);
  const earlier = await secretsOf(name);
  if (isEmpty(earlier) && isEmpty(change(earlier))) return;
  await secretsFile.change(name, (secrets = {}, save) => {
    const changed = change(secrets);
    return save(isEmpty(changed) ? undefined : changed);
  });
}
