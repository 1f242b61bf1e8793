import { wrap } from '../util/layout.js';
import { listOf } from '../util/suggest.js';
import { printable } from '../util/text.js';
import type { CoverageEntry } from './log.js';

interface Covered {
  label: string;
  described: Set<string>;
  /** Undefined if no call reached it. */
  seen: Set<string | undefined> | undefined;
}

/** The operations of each application, with what all the logs of a run say of them. */
export function tally(entries: readonly CoverageEntry[]): Covered[][] {
  const apps = new Map<string, Map<string, Covered>>();
  for (const entry of entries) {
    if (!('operations' in entry)) continue;
    const app = apps.get(entry.app) ?? new Map<string, Covered>();
    for (const [label, statuses] of Object.entries(entry.operations))
      app.set(label, {
        label,
        described: new Set([...(app.get(label)?.described ?? []), ...statuses]),
        seen: undefined,
      });
    if (app.size > 0) apps.set(entry.app, app);
  }
  for (const entry of entries) {
    const covered = 'operation' in entry && apps.get(entry.app)?.get(entry.operation);
    if (covered) covered.seen = (covered.seen ?? new Set()).add(entry.status);
  }
  const textOf = (operations: Covered[]) => operations.map(({ label }) => label).join();
  return Array.from(apps.values(), (app) => [...app.values()]).sort((a, b) =>
    textOf(a).localeCompare(textOf(b)),
  );
}

export function percentReached(operations: readonly Covered[]): number {
  return (100 * operations.filter(({ seen }) => seen).length) / operations.length;
}

/** What is missing, and then the sums, in lines of at most `width`. */
export function reportOf(apps: readonly Covered[][], width: number): string[] {
  if (apps.length <= 1) return [...gapsOf(apps.flat(), width), ...wrap(sumsOf(apps.flat()), width)];
  const parts = apps.flatMap((operations, index) => {
    // An application has no name, so it is known by how its paths begin.
    const heading = `Application ${index + 1} of ${apps.length}: ${listOf(firstSegmentsOf(operations))}`;
    return [
      ...wrap(heading, width, 1),
      '',
      ...gapsOf(operations, width),
      ...wrap(sumsOf(operations), width),
      '',
    ];
  });
  return [...parts, ...wrap(`In all: ${sumsOf(apps.flat())}`, width)];
}

function firstSegmentsOf(operations: readonly Covered[]): string[] {
  return [...new Set(operations.map(({ label }) => /\/[^/]*/.exec(label)?.[0] ?? ''))];
}

/** The operations and the statuses of one application that no test reached. */
function gapsOf(operations: readonly Covered[], width: number): string[] {
  const indented = (text: string) =>
    wrap(printable(text), width - 4).map((line, index) => (index === 0 ? '  ' : '    ') + line);
  const section = (heading: string, rows: string[]) =>
    rows.length > 0 ? [heading, ...rows.flatMap(indented), ''] : [];
  const unreached = operations.filter(({ seen }) => !seen).map(({ label }) => label);
  const partlyReached = operations
    .filter((covered) => covered.seen && missingStatuses(covered).length > 0)
    .map((covered) => `${covered.label}: ${missingStatuses(covered).join(', ')}`);
  return [
    ...section('Operations that no test reached', unreached),
    ...section('Described statuses that no test reached', partlyReached),
  ];
}

function missingStatuses({ described, seen }: Covered): string[] {
  return [...described].filter((status) => !seen?.has(status));
}

function sumsOf(operations: readonly Covered[]): string {
  // Rounded down, so that 100% means all.
  const share = (some: number, all: number, noun: string) =>
    `${some} of ${all} ${noun} (${Math.floor((1000 * some) / all) / 10}%)`;
  const statuses = operations.flatMap(({ described }) => [...described]).length;
  const reached = share(
    operations.filter(({ seen }) => seen).length,
    operations.length,
    'operations',
  );
  if (statuses === 0) return `${reached} were reached.`;
  const missing = operations.flatMap(missingStatuses).length;
  return `${reached} and ${share(statuses - missing, statuses, 'statuses')} were reached.`;
}
