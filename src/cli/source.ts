import { createReadStream, existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { App, AppOptions } from '../chain/types.js';
import { createApp } from '../create-app.js';
import { discoverFor } from '../discover.js';
import { DescriptionError, ProtocolError } from '../errors.js';
import { loadFromDisk } from '../formats/disk.js';
import { readWithFiles } from '../formats/files.js';
import { parseData } from '../formats/parse.js';
import { UntrustedReference } from '../formats/reader.js';
import { isNetworkError, reasonOf } from '../http/failure/network-errors.js';
import { proxyAdviceIn } from '../http/failure/proxy-advice.js';
import { parseHttpUrl, showUrl } from '../http/urls.js';
import { checkSize, defaultMaxDescriptionBytes } from '../model/limits.js';
import { pathTo } from '../path-to.js';
import { attempt } from '../util/functions.js';
import { parseExactly } from '../util/json.js';
import { isSameServer } from '../util/origins.js';
import { messageOf, quote } from '../util/text.js';
import { type Invocation, UsageError } from './arguments.js';
import { warn, withProgress } from './terminal.js';
import { withBriefLog } from './wire/verbose.js';

/** An application, and why each `$ref` that has been followed in its description led to nothing. */
export interface Subject {
  app: App;
  unresolved: ReadonlySet<string>;
}

/** Discovers a URL, or reads a file or standard input. */
export async function load(line: Invocation): Promise<Subject> {
  const { command, source, headers, base, isOpen, expression } = line;
  const options = { headers, base, auth: authFromEnvironment(), parseJson: parseExactly };
  const open = () => ({ app: pathTo(source, options), unresolved: new Set<string>() });
  if (isOpen) return open();
  if (!/^https?:\/\//i.test(source)) return loadFile(line, options);

  const shown = showUrl(source);
  try {
    const discovery = withBriefLog(() => discoverSource(line, options));
    return await withProgress(() => `Discovering ${shown}`, discovery);
  } catch (error) {
    if (isNetworkError(error) && Object(error).cause)
      throw new Error(`Cannot reach ${shown}: ${reasonOf(error)}${proxyAdviceIn(error)}`);
    const isInteractive = command === 'repl' && expression === undefined && process.stdin.isTTY;
    if (!isInteractive || !isNotFound(error)) throw error;
    warn(
      `Found no description of ${shown}, so this goes on as with --open. If it has one, pass --description, or credentials in PATHTO_AUTH.`,
    );
    return open();
  }
}

export function isNotFound(error: unknown): boolean {
  return error instanceof ProtocolError && error.message.startsWith('Found no');
}

function authFromEnvironment(): AppOptions['auth'] {
  const text = process.env.PATHTO_AUTH?.trim();
  if (!text?.startsWith('{')) return text || undefined;
  // The parser's own message would quote the secret.
  const auth = attempt(() => JSON.parse(text));
  if (auth) return auth;
  throw new UsageError('PATHTO_AUTH begins with {, but is not JSON. Its names need double quotes.');
}

async function discoverSource(
  { command, source, base, description }: Invocation,
  options: AppOptions,
): Promise<Subject> {
  const descriptionUrl = description === undefined ? undefined : locate(description);
  const find = (own: AppOptions) =>
    discoverFor({ withSchemas: command !== 'routes' }, source, { ...own, descriptionUrl });
  const { headers, ...others } = options;
  const isApart =
    base && !isSameServer(new URL(base).origin, parseHttpUrl(source, 'SOURCE').origin);
  if (!isApart || String(headers) === '') return find(options);

  // With --base on another server, the headers of -H are meant for that one. So the description is
  // first asked for without them. A host that wants them may answer 401, 404 or a login page, so any
  // answer that is no description leads to a second try, with the headers.
  try {
    const found = await find(others);
    return { ...found, app: found.app.$with({ headers }) };
  } catch (error) {
    if (error instanceof ProtocolError) return find(options);
    throw error;
  }
}

function locate(description: string): string | URL {
  if (/^(?:https?|file):/i.test(description)) return description;
  if (existsSync(description)) return pathToFileURL(description);
  throw noFile(description);
}

function noFile(path: string): Error {
  return new Error(`There is no file ${quote(path)}. A URL begins with http:// or https://.`);
}

async function loadFile({ command, source }: Invocation, options: AppOptions): Promise<Subject> {
  const withSchemas = command !== 'routes';
  const path = source.startsWith('file:') ? fileURLToPath(source) : source;
  const bytes = await read(path);
  const { templates, unresolved } = await readWithFiles(
    await parseData(bytes),
    { location: source === '-' ? undefined : pathToFileURL(path) },
    { load: loadNeighbour, maxBytes: defaultMaxDescriptionBytes, size: bytes.length, withSchemas },
  );
  return { app: createApp(templates, options), unresolved };
}

/** With no URL to discover, no origin is trusted. Standard input may have come from anywhere. */
async function loadNeighbour(file: string, limit: number) {
  if (file.startsWith('file:')) return loadFromDisk(file, limit);
  if (URL.canParse(file))
    throw new UntrustedReference('which is not fetched for a description on disk');
  throw new DescriptionError('which standard input cannot lead to. Name the file as SOURCE');
}

async function read(source: string): Promise<Uint8Array> {
  if (source === '-' && process.stdin.isTTY) {
    throw new UsageError(
      '- reads a description that is piped in, as in: rails routes | pathto routes -',
    );
  }
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of source === '-' ? process.stdin : createReadStream(source)) {
      size += chunk.length;
      checkSize(size);
      chunks.push(chunk);
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw noFile(source);
    throw code ? new Error(`Cannot read ${quote(source)}: ${messageOf(error)}`) : error;
  }
  return Buffer.concat(chunks);
}
