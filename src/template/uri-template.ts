import { normalizeUri } from '../util/encoding.js';
import { quote } from '../util/text.js';
import { colonToTemplate, isColonPattern } from './colon.js';
import { expandTemplate } from './expand.js';
import { compileExactExtractor, type Extractor } from './extract.js';
import type { Extracted } from './extract-values.js';
import { joinPatterns } from './join.js';
import { parseTemplate } from './parse.js';
import { partialPattern } from './partial.js';
import { originOf } from './sections.js';
import { staticLength, type Template, templateError, variablesOf } from './syntax.js';
import type { Value, Values } from './values.js';

/** `https:`, `mailto:` or `{scheme}://`. */
const leadingScheme = /^(?:[a-z][a-z\d+.-]*:|\{[^}]*\}:\/\/)/i;

/** The options of `new UriTemplate()`. */
export interface UriTemplateOptions {
  /**
   * - `'rfc6570'`, the default: all four levels, strictly.
   * - `'draft'`: RFC 6570 plus the operators and defaults of draft-gregorio-uritemplate-03.
   * - `'colon'`: a router's pattern, such as `/users/:id(.:format)`.
   */
  syntax?: 'rfc6570' | 'draft' | 'colon' | undefined;
}

/**
 * An immutable URI template, parsed once.
 *
 * @example
 * new UriTemplate('/posts/{slug}{?page}').expand({ slug: 'a b', page: 2 });
 * // '/posts/a%20b?page=2'
 */
export class UriTemplate {
  /** The template as text. A colon pattern is given as its RFC 6570 equivalent. */
  readonly pattern: string;
  /** The names of the variables, each once, in order of appearance. */
  readonly variables: readonly string[];
  readonly #template: Template;
  readonly #syntax: UriTemplateOptions['syntax'];
  #extractor: Extractor | undefined;

  /** @throws TemplateError if the pattern is malformed. */
  constructor(pattern: string, { syntax = 'rfc6570' }: UriTemplateOptions = {}) {
    if (syntax !== 'rfc6570' && syntax !== 'draft' && syntax !== 'colon') {
      throw templateError(
        String(pattern),
        `the syntax ${quote(String(syntax))} is not rfc6570, draft or colon`,
      );
    }
    this.#syntax = syntax;
    this.pattern = syntax === 'colon' ? colonToTemplate(pattern) : pattern;
    this.#template = parseTemplate(this.pattern, this.#grammar);
    this.variables = Object.freeze([
      ...new Set(variablesOf(this.#template.parts).map(({ key }) => key)),
    ]);
    Object.freeze(this);
  }

  /** Whether the template begins with a host, as `https://host/` and `//host/` do. */
  get hasHost(): boolean {
    return originOf(this.pattern) !== undefined;
  }

  /** Whether the template begins with a scheme, literal or variable. */
  get hasScheme(): boolean {
    return leadingScheme.test(this.pattern);
  }

  /** The number of literal characters. */
  get staticLength(): number {
    return staticLength(this.pattern);
  }

  /** The URI for the values, which go by name, or in a list by position. */
  expand(values: Values | readonly Value[] = {}): string {
    return expandTemplate(this.#template, this.#byName(values));
  }

  /**
   * Expands the given variables and leaves the others. `null` removes a variable.
   * @throws TemplateError if no template can express what remains, as for half of `{x,y}`.
   */
  partial(values: Values | readonly Value[]): UriTemplate {
    const pattern = partialPattern(this.#template, this.#byName(values));
    return new UriTemplate(pattern, { syntax: this.#grammar });
  }

  /** The values that expand to this URI, query order aside, or undefined if there are none. */
  extract(uri: string | URL): Record<string, Extracted> | undefined {
    this.#extractor ??= compileExactExtractor(this.#template.parts);
    const normalized = normalizeUri(String(uri));
    return normalized === undefined ? undefined : this.#extractor(normalized)?.values;
  }

  /** Adds a path to this one, with one slash between them. Queries stay at the end. */
  join(other: UriTemplate | string): UriTemplate {
    return this.#combine(other, joinPatterns);
  }

  /** Appends another template exactly as it is. */
  concat(other: UriTemplate | string): UriTemplate {
    return this.#combine(other, (left, right) => left.pattern + right.pattern);
  }

  /** The pattern. */
  toString(): string {
    return this.pattern;
  }

  /** The pattern. */
  toJSON(): string {
    return this.pattern;
  }

  /** The draft grammar decodes names, so under it `:café` takes a value called `café`. */
  get #grammar(): 'rfc6570' | 'draft' {
    return this.#syntax === 'rfc6570' ? 'rfc6570' : 'draft';
  }

  #combine(
    other: UriTemplate | string,
    combine: (a: Template, b: Template) => string,
  ): UriTemplate {
    // What is added to a colon pattern may be a template, such as `{?page}`.
    const syntax =
      this.#syntax === 'colon' && !isColonPattern(String(other)) ? 'draft' : this.#syntax;
    const right = other instanceof UriTemplate ? other : new UriTemplate(other, { syntax });
    return new UriTemplate(combine(this.#template, right.#template), {
      syntax: this.#grammar === 'draft' ? 'draft' : right.#grammar,
    });
  }

  #byName(values: Values): Values {
    if (typeof values !== 'object' || values === null) {
      throw templateError(
        this.pattern,
        `values go in an object or a list, unlike ${quote(String(values))}`,
      );
    }
    if (values instanceof Map) return Object.fromEntries(values);
    if (!Array.isArray(values)) return values;
    if (values.length > this.variables.length) {
      throw templateError(
        this.pattern,
        `${values.length} values are too many for ${this.variables.length} variables`,
      );
    }
    return Object.fromEntries(values.map((value, index) => [this.variables[index], value]));
  }
}
