import { spawnSync } from 'node:child_process';
import type { ReadStream } from 'node:tty';
import { screenWidth, widthOf } from '../../util/layout.js';
import { printableLines } from '../../util/text.js';

/**
 * Prints a text, through the pager if it is longer than the terminal's screen. `keyboard` is the
 * REPL's input, which the pager has to itself until it ends.
 */
export function page(text: string, keyboard?: ReadStream): void {
  const lines = `${printableLines(text)}\n`;
  const pager = (process.env.PAGER ?? 'less').trim();
  const wasPaged = pager !== '' && overfillsScreen(lines) && runPager(pager, lines, keyboard);
  if (!wasPaged) process.stdout.write(lines);
}

function overfillsScreen(text: string): boolean {
  const { isTTY, rows } = process.stdout;
  if (!isTTY || process.env.TERM === 'dumb') return false;
  const rowsOf = (line: string) => Math.max(1, Math.ceil(widthOf(line) / screenWidth()));
  return text.split('\n').reduce((sum, line) => sum + rowsOf(line), 0) > (rows || 24);
}

/** False if the pager is missing or has failed. */
function runPager(pager: string, input: string, keyboard: ReadStream | undefined): boolean {
  // Ctrl+C in the pager also reaches this process and the pager's shell, and must end neither.
  const ignore = () => {};
  const command = process.platform === 'win32' ? pager : `trap : INT; ${pager}`;
  const wasRaw = keyboard?.isRaw;
  process.on('SIGINT', ignore);
  if (wasRaw) keyboard.setRawMode(false);
  try {
    const { status, signal } = spawnSync(command, {
      shell: true,
      input,
      // The shell's complaint that there is no `less` would help nobody.
      stdio: ['pipe', 'inherit', process.env.PAGER ? 'inherit' : 'ignore'],
      // With X, less leaves its last page on the screen, where it helps to write the call.
      env: { LESS: 'X', ...process.env },
    });
    return status === 0 || status === endedByCtrlC || signal !== null;
  } finally {
    if (wasRaw) keyboard.setRawMode(true);
    process.off('SIGINT', ignore);
  }
}

/** The exit code by which a shell says so. */
const endedByCtrlC = 130;
