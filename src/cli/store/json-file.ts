import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, realpath, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { decodeText } from '../../formats/text/decode.js';
import { isPlainObject } from '../../util/objects.js';
import { lineAt, messageOf, quote } from '../../util/text.js';
import { withLock } from './lock.js';
import type { Shape } from './shape.js';

/** The version of each file's format that this release reads and writes. */
const currentVersion = 1;

/** A file that the command keeps. */
export interface StoredFile {
  path: string;
  /** Of all that it holds beside its `version`. */
  shape: Shape;
  /** What to do if it is damaged. */
  advice: string;
  /** Whether people edit it. They may then copy an entry, and forget to rename the copy. */
  mayBeEdited?: boolean;
}

/**
 * What a file holds, or undefined if there is no such file.
 * @throws Error if it is damaged or of a later version.
 */
export async function readStored<Content>(file: StoredFile): Promise<Content | undefined> {
  const { path, shape } = file;
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw new Error(`Cannot read ${path}: ${messageOf(error)}`);
  });
  if (!bytes) return undefined;

  const data = parse(file, bytes);
  if (!isPlainObject(data)) throw damaged(file, 'It must hold an object.');
  const { version, ...content } = data;
  if (typeof version === 'number' && version > currentVersion) {
    throw new Error(
      `${path} has version ${version} of its format, and this pathto knows only version ${currentVersion}. Upgrade pathto. The file is left as it is.`,
    );
  }
  if (version !== currentVersion) throw damaged(file, `It must have "version": ${currentVersion}.`);
  const problem = shape(content, '');
  if (problem) throw damaged(file, problem);
  return content as Content;
}

function parse(file: StoredFile, bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = decodeText(bytes);
  } catch {
    throw damaged(file, 'It is not text in UTF-8.');
  }
  if (text.trim() === '') throw damaged(file, 'It is empty.');
  const data = parseJson(file, text);
  const repeated = file.mayBeEdited ? repeatedName(text, data) : undefined;
  if (repeated) throw damaged(file, `It has the name ${repeated} twice in one object.`);
  return data;
}

const stringAndColon = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g;

/** A name that the text has more often than its data, since JSON.parse keeps only the last. */
function repeatedName(text: string, data: unknown): string | undefined {
  const namesIn = (json: string) =>
    [...json.matchAll(stringAndColon)].flatMap(([, name = '', colon]) =>
      colon ? String(JSON.parse(name)) : [],
    );
  const written = namesIn(text);
  const kept = namesIn(JSON.stringify(data));
  const countIn = (names: string[], name: string) => names.filter((each) => each === name).length;
  const lost = written.filter((name) => countIn(written, name) > countIn(kept, name));
  // The fields of a lost entry are lost too, but unlike its name they are in other entries as well.
  const name = lost.find((each) => countIn(kept, each) === 1) ?? lost[0];
  return name === undefined ? undefined : quote(name);
}

function parseJson(file: StoredFile, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote a secret.
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const where = position === undefined ? '' : ` at line ${lineAt(text, Number(position))}`;
    throw damaged(
      file,
      `It is not valid JSON${where}. JSON needs double quotes, and allows no comments and no comma before a closing bracket.`,
    );
  }
}

function damaged({ path, advice }: StoredFile, problem: string): Error {
  return new Error(`${path} is damaged, and is left as it is. ${problem} ${advice}`);
}

/**
 * Lets `work` read a file and save it anew, while no other command does. The file is read first, so
 * one that cannot be read is never overwritten.
 */
export async function changeStored<Content extends object, Result>(
  file: StoredFile,
  work: (
    content: Content | undefined,
    save: (changed: Content) => Promise<void>,
  ) => Promise<Result>,
): Promise<Result> {
  await mkdir(dirname(file.path), { recursive: true, mode: 0o700 });
  // Where the file is a link, as into a repository of dotfiles, it must stay one.
  const target = await realpath(file.path).catch(() => file.path);
  const save = (changed: Content) => writeWhole(target, { version: currentVersion, ...changed });
  return withLock(file.path, async () => work(await readStored<Content>(file), save));
}

/** A reader sees the old file or the new one, and never a part. Only the user can read either. */
async function writeWhole(path: string, data: object): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    const handle = await open(draft, 'wx', 0o600);
    try {
      await handle.writeFile(`${JSON.stringify(data, null, 2)}\n`);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw new Error(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
