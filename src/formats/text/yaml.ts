import {
  CORE_SCHEMA,
  dump,
  loadAll,
  mapTag,
  mergeTag,
  seqTag,
  strTag,
  YAMLException,
} from 'js-yaml';
import { DescriptionError } from '../../errors.js';
import { checkSize } from '../../model/limits.js';
import { excerpt, lineAt, messageOf } from '../../util/text.js';
import { repairYaml } from './yaml-repair.js';

const tagNamed = (name: string) => ({ tagName: `tag:yaml.org,2002:${name}` });

// The tags of YAML 1.1, which Python and Java still write, are read as the plain data that JSON
// would hold.
const schema = CORE_SCHEMA.withTags(
  mergeTag,
  { ...strTag, ...tagNamed('timestamp') },
  { ...strTag, ...tagNamed('binary') },
  { ...mapTag, ...tagNamed('set') },
  { ...seqTag, ...tagNamed('omap') },
  { ...seqTag, ...tagNamed('pairs') },
);

// Each level of templates is a map and a list, and schemas nest further still.
const maxDepth = 500;

/** A line where a map or a list stands as a key, as in `{{name}}` or `? [a, b]`. */
const complexKey = /^[^#'"\n]*?(?:\{ *[{[]|\? +[{[])/m;

export function parseYaml(text: string, maxBytes: number): unknown {
  const documents = load(text).filter((document) => document != null);
  if (documents.length > 1) {
    throw new DescriptionError(
      `The YAML has ${documents.length} documents, and a description is one`,
    );
  }
  if (/\*\S/.test(text)) checkAliases(documents[0], maxBytes);
  return documents[0];
}

function load(text: string, isRepaired = false): unknown[] {
  try {
    return loadAll(text, { schema, maxDepth, maxTotalMergeKeys: 1_000_000 });
  } catch (cause) {
    const known = cause instanceof YAMLException ? cause : undefined;
    const repaired = isRepaired ? text : repairYaml(text);
    if (repaired !== text) return load(repaired, true);
    const line = known && lineOfError(known, text);
    const where = line ? ` on line ${line}` : '';
    throw new DescriptionError(
      `The YAML is broken${where}: ${excerpt(known?.reason ?? messageOf(cause))}`,
      { cause },
    );
  }
}

function lineOfError({ reason, mark }: YAMLException, text: string): number | undefined {
  // A key that is a map is noticed only after parsing, when its place is no longer known.
  if (reason.includes('complex keys')) return lineAt(text, text.search(complexKey));
  return mark && mark.line + 1;
}

/** Aliases share objects, so a small text can stand for a huge tree. Each is measured once. */
function checkAliases(document: unknown, maxBytes: number): void {
  const sizes = new Map<object, number>();

  function sizeOf(value: unknown, depth: number): number {
    if (typeof value !== 'object' || value === null) return String(value).length + 1;
    const known = sizes.get(value);
    if (known !== undefined) return known;
    if (depth > 2 * maxDepth) return Infinity;
    // An alias inside its own anchor would expand for ever, and gets this size.
    sizes.set(value, Infinity);
    const parts = Array.isArray(value) ? value : Object.entries(value).flat();
    const size = parts.reduce((sum: number, part) => sum + sizeOf(part, depth + 1), 1);
    sizes.set(value, size);
    return size;
  }

  checkSize(sizeOf(document, 0), maxBytes, 'with its YAML aliases expanded');
}

export function formatYaml(data: unknown): string {
  return dump(data, { lineWidth: -1, noRefs: true });
}
