import { showUrl } from '../../http/urls.js';
import { printable, quote } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import { stateOf } from '../login/stored.js';
import { forget, memoryOf } from '../store/descriptions.js';
import { type Profile, profileNamed, profilesFile } from '../store/profiles.js';
import { type ProfileSecrets, secretsFile, secretsOf } from '../store/secrets.js';
import { isUrl, UsageError } from '../target.js';
import { tell } from '../terminal.js';
import { isAt } from './confine.js';
import { survey } from './survey.js';
import { originOf, statedOriginOf, toProfile, toTarget } from './target.js';
import { openProfile } from './use.js';

const soundName = /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,39}$/u;

/** `pathto profile add`. For a profile that exists, with the same source, it changes the flags. */
export async function add(line: Invocation): Promise<void> {
  const { name = '', source } = line;
  if (!soundName.test(name))
    throw new UsageError(
      `A profile's name is up to 40 letters, digits, dots, - and _, unlike ${quote(name)}.`,
    );
  if (source === '-') throw new UsageError('A profile cannot read standard input. Name a file.');
  const { profile, urls } = toProfile(line);
  const earlier = (await profilesFile.all()).get(name);
  refuseToReplace(name, earlier, profile);
  // Read now, so that a damaged file stops us before anything has changed.
  await Promise.all([secretsFile.all(), memoryOf(name)]);

  const kept = earlier && (await openProfile(name));
  const origin = statedOriginOf(line);
  const keepsHeaders = kept?.headersOrigin && (!origin || isAt(kept.headersOrigin, origin));
  const headers = line.headers.length === 0 && keepsHeaders ? kept.target.headers : line.headers;
  const login =
    kept?.login && (!origin || isAt(kept.login.origin, origin)) ? kept.login : undefined;
  await forget(name);
  const { subject, hasNone, summary } = await survey({
    name,
    target: { ...line, headers },
    headersOrigin: undefined,
    login,
  });

  const values = line.headers.map(([header, value]) => ({ name: header, value: value.trim() }));
  const given = values.length > 0 ? { origin: originOf(line, subject?.app), values } : undefined;
  await profilesFile.change(name, async (latest, save) => {
    refuseToReplace(name, latest, profile);
    // Secrets that a profile of the same name has left behind are not this one's.
    await changeSecrets(name, (secrets) => ({
      login: latest && secrets.login,
      headers: given ?? (latest && secrets.headers),
      urls: urls.length > 0 ? urls : undefined,
    }));
    await save({ ...latest, ...profile, open: profile.open ?? hasNone });
  });
  tell(`${earlier ? 'Changed' : 'Added'} @${name}. ${summary}`.trim());
}

function refuseToReplace(name: string, earlier: Profile | undefined, { source }: Profile): void {
  if (!earlier || earlier.source === source) return;
  throw new Error(
    `@${name} is already ${showUrl(earlier.source)}. To replace it, first run: pathto profile remove ${name}`,
  );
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

/** `pathto profile list` */
export async function list(): Promise<void> {
  const [profiles, secrets] = await Promise.all([profilesFile.all(), secretsFile.all()]);
  if (profiles.size === 0)
    return tell('There are no profiles. To make one: pathto profile add NAME SOURCE');

  const rows = Array.from(profiles, ([name, profile]) => {
    const { login } = secrets.get(name) ?? {};
    const origin = statedOriginOf(toTarget(profile, {}));
    const isValid = login && (!origin || isAt(login.origin, origin));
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
  await profileNamed(name);
  await changeSecrets(name, () => ({}));
  await profilesFile.change(name, (_, save) => save(undefined));
  await forget(name);
  tell(`Removed @${name}, with its login and headers.`);
}
