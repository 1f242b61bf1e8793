import { spawn } from 'node:child_process';

const openers: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  // `start` is a command of the shell, which would take each `&` in the address for its own.
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Opens an address in the browser, if a person is at the terminal. It has been printed, so it may fail. */
export function openOnTerminal(url: URL): void {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return;
  const own = process.env.BROWSER;
  const [program = 'xdg-open', ...args] = own ? [own] : (openers[process.platform] ?? []);
  spawn(program, [...args, url.href], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
