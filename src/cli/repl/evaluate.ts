import { once } from 'node:events';
import { inspect } from 'node:util';
import { announcedSizeOf, charsetOf } from '../../http/body/read.js';
import { stringifyExactly } from '../../util/json.js';
import { printableLines } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import type { Subject } from '../source.js';
import { withProgress } from '../terminal.js';
import { explain } from './explain.js';
import { defineGlobals } from './globals.js';
import { page } from './pager.js';
import { runCode } from './run-code.js';

/** `pathto repl -e` */
export async function run({ app }: Subject, { expression = '' }: Invocation): Promise<void> {
  await defineGlobals(app);
  const [, subject] = /^\s*\.help\s(.+)/s.exec(expression) ?? [];
  if (subject) return page(explain(subject));
  const result = await runCode(expression);
  if (hasBytes(result)) return download(result);
  if (typeof result === 'string') return print(`${result}\n`);
  // A node or a verb shows its help.
  if (typeof result === 'function') return print(`${inspect(result)}\n`);
  if (!(Symbol.asyncIterator in Object(result)))
    return result === undefined ? undefined : print(`${jsonOf(result, 2)}\n`);
  return printItems(result as AsyncIterable<unknown>);
}

/** Output that goes to the terminal is its own sign of progress. */
function whileRedirected(label: () => string, work: Promise<void>): Promise<void> {
  return process.stdout.isTTY ? work : withProgress(label, work);
}

function printItems(items: AsyncIterable<unknown>): Promise<void> {
  let count = 0;
  async function printAll(): Promise<void> {
    for await (const item of items) {
      await (hasBytes(item)
        ? printBody(item, item instanceof Response)
        : print(`${jsonOf(item)}\n`));
      count++;
    }
  }
  return whileRedirected(() => `${count} items`, printAll());
}

function download(bytes: Bytes): Promise<void> {
  const total = bytes instanceof Response ? announcedSizeOf(bytes) : 0;
  const megabytes = (size: number) => (size / 1e6).toFixed(1);
  const ofTotal = total > 0 ? ` of ${megabytes(total)}` : '';
  let size = 0;
  const printing = printBody(bytes, process.stdout.isTTY, (chunk) => {
    size += chunk.length;
  });
  return whileRedirected(() => `${megabytes(size)}${ofTotal} MB`, printing);
}

type Bytes = Response | Blob | ArrayBuffer | ArrayBufferView;

function hasBytes(value: unknown): value is Bytes {
  return (
    [Response, Blob, ArrayBuffer].some((kind) => value instanceof kind) || ArrayBuffer.isView(value)
  );
}

/** A pipe gets the bytes as they are, and a terminal text that cannot control it. */
async function printBody(
  bytes: Bytes,
  endsLine: boolean,
  onChunk?: (chunk: Uint8Array) => void,
): Promise<void> {
  const response = bytes instanceof Response ? bytes : new Response(bytes as BodyInit);
  const decoder = new TextDecoder(charsetOf(response));
  let last: number | undefined;
  for await (const chunk of response.body ?? []) {
    await print(
      process.stdout.isTTY
        ? decoder.decode(chunk, { stream: true }).replaceAll('\r\n', '\n')
        : chunk,
    );
    last = chunk.at(-1);
    onChunk?.(chunk);
  }
  if (endsLine && last !== undefined && last !== 0x0a) await print('\n');
}

function jsonOf(value: unknown, indent?: number): string {
  return stringifyExactly(value, (_, field) => asData(field), indent) ?? 'null';
}

/** JSON would write each of these as `{}`. */
function asData(value: unknown): unknown {
  // A bigint from a response is beyond the safe integers, and is written as the number that it was.
  // A smaller one, such as `1n`, is the user's own, and is written as a string.
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return String(value);
  if (value instanceof Set) return [...value];
  if (hasBytes(value) && !ArrayBuffer.isView(value)) return inspect(value, { depth: 0 });
  if (![Headers, Map, URLSearchParams, FormData].some((kind) => value instanceof kind))
    return value;
  // Set-Cookie, or a field of a form, may come more than once.
  const groups = new Map<unknown, unknown[]>();
  for (const [name, field] of value as Map<unknown, unknown>)
    groups.set(name, [...(groups.get(name) ?? []), field]);
  return Object.fromEntries(
    Array.from(groups, ([name, all]) => [name, all.length > 1 ? all : all[0]]),
  );
}

async function print(output: string | Uint8Array): Promise<void> {
  const { stdout } = process;
  if (!stdout.write(stdout.isTTY && typeof output === 'string' ? printableLines(output) : output))
    await once(stdout, 'drain');
}
