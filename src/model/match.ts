import { compileExtractor, type Extractor } from '../template/extract.js';
import type { Extracted } from '../template/extract-values.js';
import { originOf } from '../template/sections.js';
import { staticLength, type Template, variablesOf } from '../template/syntax.js';
import { normalizeUri } from '../util/encoding.js';
import { lazily } from '../util/functions.js';
import { ownValue } from '../util/objects.js';
import { isSameServer } from '../util/origins.js';
import { splitOnce } from '../util/text.js';
import { restoreSlashes } from './address/base.js';
import type { ResourceTemplate } from './resource-template.js';
import { canSpanSegments, insert, lookUp, type Trie } from './trie.js';

/** A template that fits a URL, and the values that it holds. */
export interface Match {
  template: ResourceTemplate;
  params: Record<string, Extracted>;
}

export interface FullMatch extends Match {
  /** The query's pairs that the template has no place for, still encoded. */
  extra: string[];
}

type Matcher = (url: string) => FullMatch | undefined;

interface Candidate {
  template: ResourceTemplate;
  pattern: Template;
  rank: number;
  order: number;
  required?: string[];
  extract?: Extractor;
}

/** `%20` to `%5F`, which takes in every reserved character. */
const punctuationEscape = /%[2-5][\dA-F]/g;

/** Indexes the templates by the pattern that `patternOf` picks, if it picks one. */
function createMatcher(
  templates: readonly ResourceTemplate[],
  patternOf: (template: ResourceTemplate) => Template | undefined,
): Matcher {
  const root: Trie<Candidate> = {};
  for (const [order, template] of templates.entries()) {
    const pattern = template.data.pass_through ? undefined : patternOf(template);
    if (!pattern) continue;
    // Between equally literal templates, the one that takes any number of segments loses.
    const rank = staticLength(pattern.pattern) - (pattern.parts.some(canSpanSegments) ? 0.5 : 0);
    insert(root, pattern.parts, { template, pattern, rank, order });
  }

  return (url) => {
    const uri = normalizeUri(restoreSlashes(splitOnce(url, '#')[0]));
    if (uri === undefined) return undefined;
    const candidates = lookUp(root, splitOnce(uri, '?')[0]);
    candidates.sort((a, b) => b.rank - a.rank || a.order - b.order);
    for (const candidate of candidates) {
      const match = tryCandidate(candidate, uri);
      if (match) return match;
    }
    return undefined;
  };
}

function tryCandidate(candidate: Candidate, uri: string): FullMatch | undefined {
  const { template, pattern } = candidate;
  candidate.extract ??= compileExtractor(pattern.parts);
  // A path has no place for the params of the host.
  candidate.required ??= variablesOf(pattern.parts)
    .map(({ key }) => key)
    .filter((key) => template.params.includes(key));
  const extraction = candidate.extract(uri);
  if (!extraction) return undefined;

  const { values: params, extra } = extraction;
  if (candidate.required.some((name) => !Object.hasOwn(params, name))) return undefined;
  for (const { key, multiSegment } of template.address.pathVariables) {
    const value = ownValue(params, key);
    if (value === '') return undefined;
    // Resource templates take `{+path}` as plain text, so its reserved escapes are decoded too.
    if (multiSegment && typeof value === 'string') {
      params[key] = value.replace(punctuationEscape, decodeURIComponent);
    }
  }
  return { template, params, extra };
}

/** Matches a URL against whole addresses, and a path against them and then against paths. */
export function createUrlMatcher(templates: readonly ResourceTemplate[], base: string | undefined) {
  const byUri = lazily(() => createMatcher(templates, ({ address }) => address.uri));
  const byPath = lazily(() => createMatcher(templates, ({ address }) => address.path));
  const origin = base && originOf(base);

  /** If the base has a path, as `/api` is, then `/api/users` fits as well as `/users`. */
  function matchRelative(path: string): FullMatch | undefined {
    const withPrefix = origin && origin !== base ? byUri()(origin + path) : undefined;
    return withPrefix ?? byPath()(path);
  }

  /** With `anyOrigin`, a template that has no origin of its own fits a URL of any. */
  const match = (url: string, { anyOrigin = true } = {}): FullMatch | undefined => {
    if (originOf(url) === undefined || !URL.canParse(url)) return matchRelative(url);
    const { origin: given, pathname, search } = new URL(url);
    // A URL at `127.0.0.1` also fits a description that says `localhost`.
    const own = origin && isSameServer(given, origin) ? origin : given;
    const whole = byUri()(given + pathname + search) ?? byUri()(own + pathname + search);
    if (whole || !anyOrigin) return whole;
    const relative = byPath()(pathname + search);
    return relative?.template.address.uri ? undefined : relative;
  };
  return { match, matchPath: (path: string) => byPath()(path) };
}
