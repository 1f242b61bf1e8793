import type { App } from '../../chain/types.js';
import { resolveHttpUrl, showUrl } from '../../http/urls.js';
import { printable, quote, trimSlashes } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import { stateOf } from '../login/stored.js';
import { forget, memoryOf } from '../store/descriptions.js';
import { type Profile, profileNamed, profilesFile } from '../store/profiles.js';
import { changeSecrets, type StoredHeaders, secretsFile } from '../store/secrets.js';
import { isUrl, type Target, UsageError } from '../target.js';
import { tell } from '../terminal.js';
import { survey } from './survey.js';
import { isStillAt, originOf, toProfile, toTarget } from './target.js';
import { type OpenProfile, openProfile } from './use.js';

const soundName = /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,39}$/u;

/** `pathto profile add`. For a profile that exists, with the same source, it changes the flags that are given. */
export async function add(line: Invocation): Promise<void> {
  const { name = '' } = line;
  if (!soundName.test(name))
    throw new UsageError(
      `A profile's name is up to 40 letters, digits, dots, - and _, unlike ${quote(name)}.`,
    );
  if (line.source === '-')
    throw new UsageError('A profile cannot read standard input. Name a file.');
  const earlier = (await profilesFile.all()).get(name);
  refuseToReplace(name, earlier, toProfile(line).profile);
  // Read now, so that a damaged file stops us before anything has changed.
  await Promise.all([secretsFile.all(), memoryOf(name)]);

  const { target, login } = earlier
    ? laidOver(await openProfile(name), line)
    : { target: line, login: undefined };
  await forget(name);
  const { subject, hasNone, summary } = await survey({ name, target, headerOrigins: [], login });

  const { profile, urls } = toProfile(target);
  const headers = line.headers.length > 0 ? toStoredHeaders(target, subject?.app) : undefined;
  await profilesFile.change(name, async (latest, save) => {
    refuseToReplace(name, latest, profile);
    // Secrets that a profile of the same name has left behind are not this one's.
    await changeSecrets(name, (secrets) => ({
      login: latest && secrets.login,
      headers: headers ?? (latest && secrets.headers),
      urls: urls.length > 0 ? urls : undefined,
    }));
    await save({ ...latest, ...profile, open: profile.open ?? hasNone });
  });
  tell(`${earlier ? 'Changed' : 'Added'} @${name}. ${summary}`.trim());
}

/** A profile with new flags. A new --base leaves the secrets for the old one behind. */
function laidOver(earlier: OpenProfile, line: Target): Pick<OpenProfile, 'target' | 'login'> {
  const { base = earlier.target.base, description = earlier.target.description, isOpen } = line;
  const target = { ...line, base, description: isOpen ? undefined : description };
  const isStillFor = (origin: string | undefined) => origin && isStillAt(target, origin);
  const keepsHeaders = line.headers.length === 0 && isStillFor(earlier.headerOrigins[0]);
  return {
    target: keepsHeaders ? { ...target, headers: earlier.target.headers } : target,
    login: isStillFor(earlier.login?.origin) ? earlier.login : undefined,
  };
}

function toStoredHeaders(target: Target, app: App | undefined): StoredHeaders {
  const origin = originOf(target, app);
  const sourceOrigin = resolveHttpUrl(target.source)?.origin;
  return {
    origin,
    sourceOrigin: sourceOrigin === origin ? undefined : sourceOrigin,
    values: target.headers.map(([name, value]) => ({ name, value: value.trim() })),
  };
}

function refuseToReplace(name: string, earlier: Profile | undefined, { source }: Profile): void {
  if (!earlier || trimSlashes(earlier.source) === trimSlashes(source)) return;
  throw new Error(
    `@${name} is already ${showUrl(earlier.source)}. To replace it, first run: pathto profile remove ${name}`,
  );
}

/** `pathto profile list` */
export async function list(): Promise<void> {
  const [profiles, secrets] = await Promise.all([profilesFile.all(), secretsFile.all()]);
  if (profiles.size === 0)
    return tell('There are no profiles. To make one: pathto profile add NAME SOURCE');

  const rows = Array.from(profiles, ([name, profile]) => {
    const { login } = secrets.get(name) ?? {};
    const isValid = login && isStillAt(toTarget(profile, {}), login.origin);
    const shown = (address: string) => (isUrl(address) ? showUrl(address) : printable(address));
    const base = profile.base ? ` (base ${shown(profile.base)})` : '';
    const state = isValid ? stateOf(login) : 'not logged in';
    return { name: printable(`@${name}`), source: shown(profile.source) + base, state };
  });
  const widthOf = (column: 'name' | 'source') => Math.max(...rows.map((row) => row[column].length));
  for (const { name, source, state } of rows)
    process.stdout.write(
      `${name.padEnd(widthOf('name'))}  ${source.padEnd(widthOf('source'))}  ${state}\n`,
    );
}

/** `pathto profile remove` */
export async function remove({ name = '' }: Invocation): Promise<void> {
  // A profile that was renamed in the file has left its secrets under the old name.
  if (!(await secretsFile.all()).has(name)) await profileNamed(name);
  await changeSecrets(name, () => ({}));
  await profilesFile.change(name, (_, save) => save(undefined));
  await forget(name);
  tell(`Removed @${name}, with its login and headers.`);
}
