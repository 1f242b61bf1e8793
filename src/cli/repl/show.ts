import { inspect, stripVTControlCharacters } from 'node:util';
import { HTTPError, PathToError } from '../../errors.js';
import { joinChunks, mediaTypeOf, parseBody, readChunks, textOf } from '../../http/body/read.js';
import { offersIn } from '../../links/actions.js';
import { relsOf } from '../../links/choose.js';
import { ownLinks } from '../../links/header.js';
import { parseExactly } from '../../util/json.js';
import { screenWidth, widthOf, wrap } from '../../util/layout.js';
import { listOf } from '../../util/suggest.js';
import { printable, printableLines } from '../../util/text.js';
import { hasColor, paint } from '../terminal.js';

const maxBytes = 1024 * 1024;
const maxWait = 1000;
const maxCharacters = 2000;

const bodies = new WeakMap<Response, { body: unknown; isWhole: boolean }>();

/** Reads the start of a copy of the body for {@link show}, and leaves the response unread. */
export async function peek(response: Response): Promise<void> {
  if (bodies.has(response) || response.bodyUsed || response.body?.locked) return;
  const chunks: Uint8Array[] = [];
  const hasEnded = await readChunks(
    response.clone(),
    chunks,
    (size) => size > maxBytes,
    AbortSignal.timeout(maxWait),
  ).then(
    () => true,
    () => false,
  );
  const bytes = joinChunks(chunks, maxBytes + 1);
  const isWhole = hasEnded && bytes.length <= maxBytes;
  try {
    bodies.set(response, { body: parseBody(response, bytes, parseExactly), isWhole });
  } catch {
    bodies.set(response, { body: textOf(response, bytes), isWhole });
  }
}

/** How the REPL prints a value. */
export function show(value: unknown): string {
  if (value instanceof Response) return showResponse(value);
  if (value instanceof Promise) {
    // Its failure is shown when it is awaited, and not over the next prompt.
    value.catch(() => {});
    return 'A promise. Type: await _';
  }
  if (!(value instanceof Error))
    return inspect(value, { colors: hasColor(process.stdout), depth: 4 });

  const reason = value.cause instanceof Error ? value.cause.message : '';
  const cause =
    value instanceof PathToError || value.message.includes(reason) ? '' : ` (${reason})`;
  const data =
    value instanceof HTTPError && value.data !== undefined
      ? `\n${showBody(value.data, '_error.data')}`
      : '';
  // A syntax error's stack shows the place in the line. No other stack helps here.
  const isMistyped = value.name === 'SyntaxError' && value.stack?.includes('^\n');
  return (
    printableLines(isMistyped ? inspect(value) : `${value.name}: ${value.message}${cause}`) + data
  );
}

function showResponse(response: Response): string {
  const { status, statusText, ok } = response;
  const heading = paint(
    process.stdout,
    ok ? 'green' : 'yellow',
    printable(`${status} ${statusText}`.trim()),
  );
  const { body, isWhole = true } = bodies.get(response) ?? {};
  const lines = [
    `${heading} ${paint(process.stdout, 'dim', printable(mediaTypeOf(response)))}`.trim(),
    ...['Location', 'Deprecation', 'Sunset'].map(
      (name) =>
        response.headers.has(name) && `${name}: ${printable(response.headers.get(name) ?? '')}`,
    ),
    body !== undefined &&
      showBody(body, typeof body === 'string' ? 'console.log(await _.text())' : 'await _.json()'),
    !isWhole && '… the body goes on',
    ...linkLines(response, body),
  ];
  return lines.filter(Boolean).join('\n');
}

/** Last, so that a long body does not push them off the screen. */
function linkLines(response: Response, body: unknown): string[] {
  if (!response.url) return [];
  const source = { url: response.url, body, headerLinks: ownLinks(response) };
  const actions = offersIn(source).filter(
    ({ method, takes }) => method !== 'GET' || takes.length > 0,
  );
  return [
    ...namesLines('Links for .$follow()', relsOf(source)),
    ...namesLines('Actions for .$act()', [...new Set(actions.map(({ rel }) => rel))]),
  ];
}

function namesLines(heading: string, names: string[]): string[] {
  const lines = names.length > 0 ? wrap(`${heading}: ${listOf(names)}`, screenWidth(), 4) : [];
  return lines.map((line) => paint(process.stdout, 'dim', line));
}

/** The start of a long body, so that the status above it stays in sight. */
function screenful(text: string, toSeeAll: string): string {
  const lines = text.split('\n');
  let room = bodyRows();
  const count = lines.findIndex((line) => {
    room -= Math.max(1, Math.ceil(widthOf(stripVTControlCharacters(line)) / screenWidth()));
    return room < 0;
  });
  if (count === -1 || lines.length === 1) return text;
  const shown = lines.slice(0, count || 1);
  return [...shown, `… ${lines.length - shown.length} more lines. For all, type: ${toSeeAll}`].join(
    '\n',
  );
}

function showBody(body: unknown, toSeeAll: string): string {
  if (body instanceof Uint8Array)
    return body.length > maxBytes ? 'Over 1 MiB of bytes' : `${body.length} bytes`;
  if (typeof body !== 'string') return screenful(show(body), toSeeAll);
  // A text may be one long line, so it is cut by characters.
  const start = body
    .slice(0, maxCharacters)
    .split('\n', bodyRows())
    .join('\n')
    .slice(0, bodyRows() * screenWidth());
  const shown = printableLines(start.replace(/\r$/gm, '').replaceAll('\t', '  ').trimEnd());
  const left = body.trimEnd().length - start.length;
  return left > 0 ? `${shown}\n… ${left} more characters. For all, type: ${toSeeAll}` : shown;
}

/** The rows of the terminal that a body may fill. */
function bodyRows(): number {
  return Math.max((process.stdout.rows || 24) - 8, 10);
}
