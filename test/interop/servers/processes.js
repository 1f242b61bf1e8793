import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../../../mocks/server.js';

export async function freePort() {
  const { origin, close } = await listen(() => {});
  await close();
  return new URL(origin).port;
}

/** Starts a server, waits until `isReady` gives true, and gives the function that stops it. */
export async function start(command, args, isReady, options) {
  const child = spawn(command, args, { stdio: ['ignore', 'ignore', 'pipe'], ...options });
  let log = '';
  child.stderr.on('data', (chunk) => {
    log = (log + chunk).slice(-4000);
  });
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  const stop = () => child.kill() && exited;

  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    if (await isReady().catch(() => false)) return stop;
    await sleep(100);
  }
  await stop();
  throw new Error(`${command} did not start:\n${log}`);
}

export const answers = (url) => () => fetch(url).then((response) => response.arrayBuffer());
