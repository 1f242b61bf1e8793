import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from './run.js';

/** Packs once for all test files, since packing builds anew. */
export default async function pack({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), 'pathto-'));
  await run('.', 'npm', 'pack', '--pack-destination', scratch);
  provide('scratch', scratch);
  provide('tarball', join(scratch, readdirSync(scratch)[0]));
  return () => rmSync(scratch, { recursive: true });
}
