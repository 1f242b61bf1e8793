import type { WriteStream } from 'node:tty';
import { printableLines } from '../util/text.js';

const codes = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export function hasColor(stream: WriteStream): boolean {
  return Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function paint(stream: WriteStream, style: keyof typeof codes, text: string): string {
  return hasColor(stream) ? `\u001b[${codes[style]}m${text}\u001b[0m` : text;
}

/**
 * Shows on a terminal that work is under way, once it has taken long enough to wonder. `label` is asked
 * each time, so that it can say how far the work has come.
 */
export async function withProgress<T>(label: () => string, work: Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work;
  const start = Date.now();
  let isShown = false;
  const timer = setInterval(() => {
    const line = `${label()} (${Math.round((Date.now() - start) / 1000)} s)`;
    // A line that wraps could not be overwritten.
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\u001b[K`);
    isShown = true;
  }, 400);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (isShown) stderr.write('\r\u001b[K');
  }
}

export function warn(message: string): void {
  process.stderr.write(
    `${paint(process.stderr, 'yellow', 'pathto:')} ${printableLines(message)}\n`,
  );
}

/** Says something to the user. It is on standard error, so that the output of a command is only its result. */
export function tell(message: string): void {
  process.stderr.write(`${printableLines(message)}\n`);
}
