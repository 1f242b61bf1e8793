import { dirname, resolve } from 'node:path';
import type { App } from '../../chain/types.js';
import { redact, resolveHttpUrl } from '../../http/urls.js';
import { type Profile, profilesFile } from '../store/profiles.js';
import type { ProfileSecrets } from '../store/secrets.js';
import { isUrl, type Target, withScheme } from '../target.js';
import { isAt } from './confine.js';

// From what a command line says to what a profile stores, and back.

/** The profile of a target, and its URLs that must be kept secret. */
export function toProfile({ source, base, description, isOpen }: Target) {
  const stored = (address: string) => (isUrl(address) ? redact(address) : resolve(address));
  const profile: Profile = {
    source: stored(source),
    base: base && stored(base),
    description: description && stored(description),
    open: isOpen || undefined,
  };
  const urls = [source, base, description].flatMap((url) =>
    url && isUrl(url) && redact(url) !== url ? url : [],
  );
  return { profile, urls };
}

/** The target of a profile, without its headers. A relative path starts at profiles.json. */
export function toTarget(profile: Profile, { urls = [] }: ProfileSecrets): Target {
  function whole(address: string): string {
    if (!isUrl(address)) return resolve(dirname(profilesFile.path), address);
    return urls.find((url) => redact(url) === address) ?? address;
  }
  const { source, base, description, open = false } = profile;
  return {
    source: whole(withScheme(source.trim(), dirname(profilesFile.path))),
    base: base && whole(base),
    description: description && whole(description),
    isOpen: open,
    headers: [],
  };
}

/** The origin of the API. Undefined if only a description on disk names it. */
export function statedOriginOf({ source, base }: Target): string | undefined {
  return resolveHttpUrl(base ?? source)?.origin;
}

/** Whether a target is at the origin that a stored secret was given for, as far as it says where it is. */
export function isStillAt(target: Target, origin: string): boolean {
  const stated = statedOriginOf(target);
  return !stated || isAt(origin, stated);
}

/** The origin that a profile's login and headers are for. */
export function originOf(target: Target, app: App | undefined): string {
  const described = resolveHttpUrl(app?.$templates.base ?? '')?.origin;
  const origin = statedOriginOf(target) ?? described;
  if (origin && !/[{}]/.test(origin)) return origin;
  throw new Error(
    `${target.source} does not say at which one host the API is, and a profile's secrets go to one only. Add the profile with --base URL.`,
  );
}
