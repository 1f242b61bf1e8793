import { once } from 'node:events';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { charsetOf } from '../../http/body/read.js';
import { printableLines } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import type { Subject } from '../source.js';

/** `pathto repl -e` */
export async function run({ app }: Subject, { expression = '' }: Invocation): Promise<void> {
  Object.assign(globalThis, { app, pathto: await import('../../index.js') });
  const result: unknown = await runInThisContext(
    `(async () => (${expression.trim().replace(/;$/, '')}\n))()`,
  );
  if (result instanceof Response) return printBody(result);
  if (typeof result === 'string') return print(`${result}\n`);
  // A node or a verb shows its help.
  if (typeof result === 'function') return print(`${inspect(result)}\n`);
  if (!(Symbol.asyncIterator in Object(result)))
    return result === undefined ? undefined : print(`${jsonOf(result, 2)}\n`);
  for await (const item of result as AsyncIterable<unknown>) {
    await (item instanceof Response ? printBody(item, true) : print(`${jsonOf(item)}\n`));
  }
}

/** A pipe gets the bytes as they are, and a terminal text that cannot control it. */
async function printBody(response: Response, endsLine = process.stdout.isTTY): Promise<void> {
  const decoder = new TextDecoder(charsetOf(response));
  let last: number | undefined;
  for await (const chunk of response.body ?? []) {
    await print(
      process.stdout.isTTY
        ? decoder.decode(chunk, { stream: true }).replaceAll('\r\n', '\n')
        : chunk,
    );
    last = chunk.at(-1);
  }
  if (endsLine && last !== undefined && last !== 0x0a) await print('\n');
}

function jsonOf(value: unknown, indent?: number): string {
  return (
    JSON.stringify(
      value,
      (_, field) => (typeof field === 'bigint' ? String(field) : field),
      indent,
    ) ?? 'null'
  );
}

async function print(output: string | Uint8Array): Promise<void> {
  const { stdout } = process;
  if (!stdout.write(stdout.isTTY && typeof output === 'string' ? printableLines(output) : output))
    await once(stdout, 'drain');
}
