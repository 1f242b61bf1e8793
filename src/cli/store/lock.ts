import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, splitOnce } from '../../util/text.js';

/** No holder needs this long, not even to renew a token on a slow server. */
const maxHoldingTime = 60_000;
const maxWait = 2 * maxHoldingTime;

/** Runs work while no other command does so for the same file. The lock is a file beside it. */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const lock = `${path}.lock`;
  const deadline = Date.now() + maxWait;
  while (!(await tryToTake(lock))) {
    if (Date.now() > deadline)
      throw new Error(`Another pathto is holding ${lock}. If none is running, delete that file.`);
    if (await isAbandoned(lock)) await breakLock(lock);
    await sleep(10 + Math.random() * 40);
  }
  try {
    return await work();
  } finally {
    await rm(lock, { force: true });
  }
}

async function tryToTake(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, `${process.pid} ${hostname()}`, { flag: 'wx', mode: 0o600 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw new Error(`Cannot write in ${dirname(lock)}: ${messageOf(error)}`);
  }
}

/** A command that was killed leaves its lock behind. */
async function isAbandoned(lock: string): Promise<boolean> {
  try {
    const holder = await readFile(lock, 'utf8');
    if (Date.now() - (await stat(lock)).mtimeMs > maxHoldingTime) return true;
    const [pid, host] = splitOnce(holder, ' ');
    const hasEnded = host === hostname() && !isRunning(Number(pid));
    // The holder may have ended in good order since we read, and another have taken its place.
    return hasEnded && (await readFile(lock, 'utf8')) === holder;
  } catch {
    return false;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Two commands may find the same lock abandoned, and the slower one must not remove the lock that
 * the faster one has taken since. So breaking a lock has a lock of its own.
 */
async function breakLock(lock: string): Promise<void> {
  const guard = `${lock}.breaking`;
  if (await tryToTake(guard)) {
    if (await isAbandoned(lock)) await rm(lock, { force: true });
    await rm(guard, { force: true });
  } else if (await isAbandoned(guard)) {
    await rm(guard, { force: true });
  }
}
