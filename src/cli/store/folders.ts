import { join, resolve } from 'node:path';
import envPaths from 'env-paths';

/**
 * Where a file of ours is. Settings, secrets and copies are kept apart, as the platform does, because
 * people sync the first between machines and clear the last.
 */
export function pathOf(kind: 'config' | 'data' | 'cache', name: string): string {
  const home = process.env.PATHTO_HOME;
  return join(home ? resolve(home) : envPaths('pathto', { suffix: '' })[kind], name);
}
