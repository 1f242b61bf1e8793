import type { App } from '../../chain/types.js';
import type { Auth } from '../../http/options.js';
import { resolveHttpUrl } from '../../http/urls.js';
import { processSteps } from '../../http/way.js';
import { authOf } from '../login/stored.js';
import { authFromEnvironment, type Loading, load, type Subject } from '../source.js';
import { profileNamed } from '../store/profiles.js';
import { type StoredLogin, secretsOf } from '../store/secrets.js';
import { checkTarget, type Target } from '../target.js';
import { warn } from '../terminal.js';
import { confiningHeader, confiningLogin, isAt } from './confine.js';
import { recalling } from './recall.js';
import { isStillAt, statedOriginOf, toTarget } from './target.js';

/** A profile, ready for use. */
export interface OpenProfile {
  name: string;
  /** With the stored headers. */
  target: Target;
  /** The origins that the stored headers may go to, first that of the API. */
  headerOrigins: string[];
  login: (StoredLogin & { auth: Auth }) | undefined;
}

/** Reads a profile and its secrets. Those that were given for another origin are left out. */
export async function openProfile(name: string): Promise<OpenProfile> {
  const profile = await profileNamed(name);
  const secrets = await secretsOf(name);
  const target = toTarget(profile, secrets);

  /** The profile may have been edited to point at another server. */
  function ifStillValid<Stored extends { origin: string }>(what: string, stored?: Stored) {
    if (!stored || isStillAt(target, stored.origin)) return stored;
    const origin = statedOriginOf(target);
    warn(`@${name} is now at ${origin}, so it goes without the ${what} for ${stored.origin}.`);
    return undefined;
  }

  const headers = ifStillValid('headers', secrets.headers);
  const login = ifStillValid('login', secrets.login);
  target.headers = headers?.values.map((header) => [header.name, header.value]) ?? [];
  return {
    name,
    target,
    headerOrigins: [headers?.origin, headers?.sourceOrigin].filter((each) => each !== undefined),
    login: login && { ...login, auth: authOf(name, login, target.headers) },
  };
}

/** Loads a profile's application. The flags of this run are laid over what is stored. */
export async function loadProfile(
  profile: OpenProfile,
  flags: Omit<Target, 'source'>,
  loading: Omit<Loading, 'auth'>,
): Promise<Subject> {
  const { name, login } = profile;
  const target = withFlags(profile.target, flags);
  checkTarget(target);
  confine(profile);

  // The host of the description may be another than that of the API, and then it gets no login.
  const sourceUrl = resolveHttpUrl(target.source);
  const isLoginForSource = login && (!sourceUrl || isAt(login.origin, sourceUrl));
  const loginOrNone = isLoginForSource ? login.auth : undefined;
  const auth = login ? loginOrNone : authFromEnvironment();
  const isAsStored = flags.description === undefined;
  const discover = loading.discover ?? (isAsStored ? recalling(name) : undefined);
  const subject = await load(target, { ...loading, auth, discover });

  const app = login && !isLoginForSource ? subject.app.$with({ auth: login.auth }) : subject.app;
  return { ...subject, app: flags.base ? atBase(app, profile, flags) : app, profile: name };
}

function withFlags(stored: Target, flags: Omit<Target, 'source'>): Target {
  const replaced = new Set(flags.headers.map(([name]) => name.toLowerCase()));
  const kept = stored.headers.filter(([name]) => !replaced.has(name.toLowerCase()));
  return {
    source: stored.source,
    headers: [...kept, ...flags.headers],
    base: flags.base ?? stored.base,
    description: flags.isOpen ? undefined : (flags.description ?? stored.description),
    isOpen: flags.isOpen || (stored.isOpen && flags.description === undefined),
  };
}

function confine({ name, target, headerOrigins, login }: OpenProfile): void {
  const steps = login ? [confiningLogin(name, login.auth, login.origin)] : [];
  if (headerOrigins.length > 0)
    steps.push(...target.headers.map((header) => confiningHeader(name, header, headerOrigins)));
  // They come first, so that --dry-run and --verbose show no request that would be refused.
  processSteps.unshift(...steps);
}

/** With a --base on another server, the calls go without the profile's secrets. */
function atBase(
  app: App,
  profile: OpenProfile,
  { base = '', headers }: Omit<Target, 'source'>,
): App {
  const { name, target, login, headerOrigins } = profile;
  const origin = login?.origin ?? headerOrigins[0];
  if (!origin || isAt(origin, base)) return app;
  warn(`The login and headers of @${name} are for ${origin}, and do not go to this --base.`);
  const removed = Object.fromEntries(target.headers.map(([header]) => [header, undefined]));
  return app.$with({ headers: removed }).$with({ headers, auth: authFromEnvironment() ?? false });
}
