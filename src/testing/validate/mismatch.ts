import type { IgnorableCheck } from '../../options/ignore.js';
import { listOf } from '../../util/suggest.js';
import { quote } from '../../util/text.js';

/** One way in which a call breaks the description. */
export interface Mismatch {
  /** `schema` is a response's body against its schema, which cannot be ignored. */
  check: IgnorableCheck | 'schema';
  text: string;
  /** Mismatches that are alike have the same kind. Without one, only the same text is alike. */
  kind?: string;
  /** The name of a property that is not allowed. */
  surplus?: string | undefined;
}

type Alike = [first: Mismatch, ...others: Mismatch[]];

const maxLines = 20;

/** A line for each kind of mismatch, up to a screenful. */
export function linesOf(mismatches: Mismatch[], namesChecks: boolean): string[] {
  const groups = groupAlike(mismatches);
  const lines = groups.slice(0, maxLines).map((group) => {
    const [{ text, check }] = group;
    return text + summaryOfOthers(group) + (namesChecks ? ` [${check}]` : '');
  });
  return groups.length > maxLines ? [...lines, `and ${groups.length - maxLines} more`] : lines;
}

function groupAlike(mismatches: Mismatch[]): Alike[] {
  const groups = new Map<string, Alike>();
  // The alternatives of a schema may each give the very same mismatch.
  const distinct = new Map(mismatches.map((mismatch) => [mismatch.text, mismatch]));
  for (const mismatch of distinct.values()) {
    const kind = mismatch.kind ?? mismatch.text;
    const group = groups.get(kind);
    if (group) group.push(mismatch);
    else groups.set(kind, [mismatch]);
  }
  return [...groups.values()];
}

function summaryOfOthers([first, ...others]: Alike): string {
  if (others.length === 0) return '';
  // Among many harmless properties, one may be a password that has leaked.
  const names = new Set(others.flatMap(({ surplus }) => surplus ?? []));
  names.delete(first.surplus ?? '');
  const named = names.size > 0 ? `: ${listOf([...names])}` : '';
  return ` (and ${others.length} more like it${named})`;
}

/** The option that would let these mismatches pass, as far as any does. */
export function adviceFor(mismatches: Mismatch[], ignored: readonly IgnorableCheck[]): string[] {
  const checks = new Set(mismatches.map(({ check }) => check));
  const hasSchemaMismatch = checks.delete('schema');
  if (checks.size === 0) return [];
  const option = `{ ignore: [${[...new Set([...ignored, ...checks])].map(quote).join(', ')}] }`;
  const subject = hasSchemaMismatch ? 'all but [schema]' : 'this';
  return [`To accept ${subject}, pass ${option} to testClient.`];
}
