import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.PATHTO_DATA;
if (!folder)
  throw new Error('Set PATHTO_DATA to the folder of reference data. See docs/development.md.');

export const bytes = (path) => readFileSync(join(folder, path));
export const text = (path) => String(bytes(path));
export const json = (path) => JSON.parse(text(path));
