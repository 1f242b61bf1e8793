import type { Layer } from './express-layers.js';

/** `:path(*)`, `:path(.*)` or `:path(.+)`, which is how Express 4 names a wildcard. */
const namedWildcard = /(:\w+)\((?:\*|\.[*+])\)/g;
/** `:id`, with any constraint and modifiers, as in `:id(\d+)?`. */
const parameter = /:\w+(?:\(.*?\))?\*?\??/g;
const escapedPunctuation = /\\\W/g;
/** An operator as in `/ab?c`, a star within a word as in `/ab*cd`, or a class such as `\d`. */
const regexSyntax = /[?+()[\]{}|^$]|\*\w|\\\w/;

/** A declared path in the colon syntax. Undefined if it is a regular expression. */
export function toColonPattern(path: unknown, isVersion4: boolean): string | undefined {
  if (typeof path !== 'string') return undefined;
  if (isVersion4 && hasRegexSyntax(path)) return undefined;
  return path.replace(namedWildcard, '$1*');
}

/** Express 4 reads all of a path but its parameters as a regular expression, even in a string. */
function hasRegexSyntax(path: string): boolean {
  return regexSyntax.test(path.replace(parameter, '').replace(escapedPunctuation, ''));
}

/** The `|` between the paths of `use(['/a', '/b'], …)`, once Express 4 has compiled them. */
const betweenCompiledPaths = /\|(?=\^)/;
/** Express 4 compiles the mount `/api` to `^\/api\/?(?=\/|$)`. The group is `\/api`. */
const compiledMount = /^\^(.*)\\\/\?\(\?=\\\/\|\$\)$/;
/** It compiles `/:id` to `(?:\/([^/]+?))` or to `\/(?:([^\/]+?))`, depending on its release. */
const compiledParameter = /\(\?:\\\/\((?:[^()\\]|\\.)*\)\)|\\\/\(\?:\((?:[^()\\]|\\.)*\)\)/g;
const escapedSeparator = /\\([/.-])/g;

/**
 * Where a layer is mounted, as far as the layer itself tells: a path, a regular expression or a list
 * of them. Undefined if it does not tell.
 */
export function mountPathOf({ rawPath, slash, regexp, keys = [] }: Layer): unknown {
  if (!regexp) return rawPath ?? (slash ? '/' : undefined);
  // Express 4 keeps only the regular expression that it made, so the paths are read back from that.
  const names = keys.map(({ name }) => name);
  const paths: string[] = [];
  for (const source of regexp.source.split(betweenCompiledPaths)) {
    const body = compiledMount.exec(source)?.[1];
    // The application gave a regular expression of its own.
    if (body === undefined) return regexp;
    const named = body.replace(compiledParameter, () => `/:${names.shift()}`);
    paths.push(named.replace(escapedSeparator, '$1'));
  }
  return paths;
}
