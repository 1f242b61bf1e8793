import { resolveHttpUrl } from '../../http/urls.js';
import { suggest } from '../../util/suggest.js';
import { quote } from '../../util/text.js';
import { fileByName } from './by-name.js';
import { pathOf } from './folders.js';
import { flag, mustBe, objectOf, optional, text } from './shape.js';

/** An entry of profiles.json. People edit that file and share it, so it holds no secret. */
export interface Profile {
  source: string;
  base?: string | undefined;
  description?: string | undefined;
  open?: boolean | undefined;
  /** The flags of the last login, so that the next one needs none. */
  clientId?: string | undefined;
  issuer?: string | undefined;
  scope?: string | undefined;
  /** For a provider that takes only the very address that was registered. */
  redirectUri?: string | undefined;
}

export const aUrl = mustBe(
  'a URL that begins with http:// or https://',
  (value) => typeof value === 'string' && resolveHttpUrl(value) !== undefined,
);

export const profilesFile = fileByName<Profile>(
  pathOf('config', 'profiles.json'),
  objectOf({
    source: mustBe('a URL or the path of a file', (value) => typeof value === 'string' && !!value),
    base: optional(aUrl),
    description: optional(text),
    open: optional(flag),
    clientId: optional(text),
    issuer: optional(aUrl),
    scope: optional(text),
    redirectUri: optional(aUrl),
  }),
  'Correct it in an editor.',
);

export async function profileNamed(name: string): Promise<Profile> {
  const profiles = await profilesFile.all();
  const profile = profiles.get(name);
  if (profile) return profile;
  const others = suggest(name, [...profiles.keys()], 'Profiles');
  throw new Error(
    `There is no profile ${quote(name)}.${others} To make it: pathto profile add NAME SOURCE`,
  );
}

/** Changes some fields of a profile, unless it has been removed meanwhile. */
export function amendProfile(name: string, fields: Partial<Profile>): Promise<void> {
  return profilesFile.change(name, async (profile, save) => {
    if (profile) await save({ ...profile, ...fields });
  });
}
