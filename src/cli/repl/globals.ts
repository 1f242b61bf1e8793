import fs from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { App } from '../../chain/types.js';

/** What an expression can use. `fs` and `require` are as in Node's own REPL, to read a body. */
export async function defineGlobals(app: App): Promise<void> {
  const pathto = await import('../../index.js');
  Object.assign(globalThis, { app, pathto, fs, require: createRequire(resolve('repl')) });
}
