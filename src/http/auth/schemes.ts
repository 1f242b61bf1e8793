import { RouteError } from '../../errors.js';
import type { Operation, SecurityScheme } from '../../model/operation.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import { suggest } from '../../util/suggest.js';
import { quote } from '../../util/text.js';
import type {
  Auth,
  ClientCredentials,
  Login,
  OAuthOptions,
  Secret,
  TokenOption,
} from '../options.js';
import type { KnownDescription } from '../types.js';

/** A secret, and the scheme that says where it goes. */
export interface Grant {
  secret: TokenOption | Login | ClientCredentials;
  scheme: SecurityScheme;
}

const bearer: SecurityScheme = { name: 'Bearer', type: 'bearer' };
export const basic: SecurityScheme = { name: 'Basic', type: 'basic' };

/** Pairs the option `auth` with the security schemes of an operation. */
export function grantsFor(
  auth: Auth,
  operation: Operation | undefined,
  { templates, isPending }: KnownDescription,
  isOpen: (scheme: SecurityScheme) => boolean,
): Grant[] {
  if (typeof auth === 'object' && 'header' in auth) return [grantOf(auth, bearer)];
  const alternatives = operation?.security ?? usualSecurity(templates);
  if (typeof auth === 'object' && 'schemes' in auth) {
    if (!isPending) checkNames(Object.keys(auth.schemes), alternatives, templates);
    const isStated = operation?.security !== undefined && !operation.credentials;
    return namedGrants(auth.schemes, alternatives, isStated);
  }
  // Where an app id and a key are both needed, the caller may send one in `headers`. `auth` is then
  // the other.
  const open = alternatives.map((schemes) =>
    schemes.length > 1 ? schemes.filter(isOpen) : schemes,
  );
  if (typeof auth !== 'object') return [grantOf(auth, schemeForKey(open))];
  const scheme = schemeForLogin(auth, open);
  if (!scheme && !isPending) throw noFlow(auth);
  return scheme ? [grantOf(auth, scheme)] : [];
}

/** A secret that names its own header goes there, whatever the scheme says. */
function grantOf(secret: Secret, scheme: SecurityScheme): Grant {
  if (typeof secret !== 'object' || !('header' in secret)) return { secret, scheme };
  return {
    secret: secret.token,
    scheme: { name: secret.header, type: 'apiKey', in: 'header', key: secret.header },
  };
}

function namedGrants(
  secrets: Readonly<Record<string, Secret>>,
  alternatives: SecurityScheme[][],
  isStated: boolean,
): Grant[] {
  const isGiven = ({ name }: SecurityScheme) => Object.hasOwn(secrets, name);
  const [whole] = alternatives
    .filter((schemes) => isStated && schemes.every(isGiven))
    .sort((a, b) => b.length - a.length);
  // If a needed secret is missing, the others are still sent, and the server says what it lacks.
  const schemes = whole ?? alternatives.flat().filter(isGiven);
  return schemes.map((scheme) => grantOf(secrets[scheme.name] as Secret, scheme));
}

function checkNames(
  names: string[],
  alternatives: SecurityScheme[][],
  templates: ResourceTemplates,
): void {
  const own = alternatives.flat().map(({ name }) => name);
  if (names.every((name) => own.includes(name))) return;
  for (const name of names) schemeNamed(name, templates);
}

/** @throws RouteError if the description has no such scheme anywhere. */
export function schemeNamed(name: string, templates: ResourceTemplates): SecurityScheme {
  const known = usualSecurity(templates).flat();
  const scheme = known.find((each) => each.name === name);
  if (scheme) return scheme;
  const names = [...new Set(known.map((each) => each.name))];
  throw new RouteError(
    `The description has no security scheme ${quote(name)}.${suggest(name, names, 'Schemes')}`,
  );
}

/** The scheme for a login or a client. Undefined if only the description can name its endpoint. */
function schemeForLogin(
  secret: Login | ClientCredentials,
  alternatives: SecurityScheme[][],
): SecurityScheme | undefined {
  const all = [...standingAlone(alternatives), ...alternatives.flat()];
  const isLogin = 'username' in secret;
  const ofFlow = all.find((scheme) => (isLogin ? scheme.passwordUrl : scheme.clientCredentialsUrl));
  const ofProvider = all.find(({ metadataUrl }) => metadataUrl);
  if (!needsToken(secret))
    return ofFlow ?? ofType(all, 'basic') ?? ofProvider ?? ofType(all, 'unusable') ?? basic;
  const ofOwnEndpoint = secret.tokenUrl ? (ofType(all, 'bearer') ?? bearer) : undefined;
  return ofFlow ?? ofProvider ?? ofOwnEndpoint;
}

/** The scheme for a key or a token. */
function schemeForKey(alternatives: SecurityScheme[][]): SecurityScheme {
  const single = standingAlone(alternatives);
  const all = [...single, ...alternatives.flat()];
  const [together] = single.length === 0 ? alternatives : [];
  const keys = (together ?? single).filter(({ type }) => type === 'apiKey');
  const lastResort = ofType(all, 'unusable') ?? bearer;
  if (!together) {
    // A cookie beside other schemes is a browser's session, as in Django REST.
    const notCookie = keys.find((key) => key.in !== 'cookie');
    return notCookie ?? ofType(single, 'bearer') ?? keys[0] ?? lastResort;
  }
  if (keys.length < 2) return keys[0] ?? ofType(all, 'bearer') ?? lastResort;
  const example = together.map(({ name }) => `${quote(name)}: …`).join(', ');
  throw new RouteError(
    `This operation needs several secrets. Pass { auth: { schemes: { ${example} } } }.`,
  );
}

/** The schemes that are enough by themselves. */
function standingAlone(alternatives: SecurityScheme[][]): SecurityScheme[] {
  return alternatives.filter((schemes) => schemes.length === 1).flat();
}

function ofType(schemes: SecurityScheme[], wanted: SecurityScheme['type']) {
  return schemes.find(({ type }) => type === wanted);
}

/** Whether a secret is only good for OAuth2. A plain login may go as Basic too. */
export function needsToken({ clientId, tokenUrl, scopes, params }: OAuthOptions): boolean {
  return (clientId ?? tokenUrl ?? scopes ?? params) !== undefined;
}

export function noFlow(secret: Login | ClientCredentials): RouteError {
  const flow = 'username' in secret ? 'password' : 'client credentials';
  return new RouteError(
    `The description gives no token endpoint for OAuth2's ${flow} flow here. Add tokenUrl to auth, or fetch the token yourself, with { auth: async () => token }.`,
  );
}

const usual = new WeakMap<ResourceTemplates, SecurityScheme[][]>();

/**
 * Each way to authenticate that the description has anywhere, for a request that it does not
 * describe.
 */
export function usualSecurity(templates: ResourceTemplates): SecurityScheme[][] {
  const known = usual.get(templates);
  if (known) return known;
  const all = templates
    .all()
    .flatMap(({ operations }) => operations.flatMap(({ security = [] }) => security));
  const distinct = [
    ...new Map(all.map((schemes) => [schemes.map(({ name }) => name).join(), schemes])).values(),
  ];
  usual.set(templates, distinct);
  return distinct;
}
