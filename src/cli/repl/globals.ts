import fs from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { App } from '../../chain/types.js';

/** What an expression can use. `fs` and `require` are as in Node's own REPL, to read a body. */
export async function defineGlobals(app: App): Promise<void> {
  const pathto = await import('../../index.js');
  Object.assign(globalThis, { app, pathto, fs, require: createRequire(resolve('repl')) });
}

/** The value of a variable, also of one that was declared with `const`. */
export function variable(name: string): unknown {
  try {
    return runInThisContext(name);
  } catch {
    return undefined;
  }
}
