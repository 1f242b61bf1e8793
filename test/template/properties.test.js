import fc from 'fast-check';
import { TemplateError, UriTemplate } from 'pathto';
import { expect, test } from 'vitest';

const names = ['a', 'b', 'c', 'd', 'e', 'f'];
const text = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 4 }),
  fc.stringMatching(/^[ab/?#&=%,.;+{} ]{0,4}$/),
);
const value = fc.oneof(
  text,
  text,
  fc.integer(),
  fc.array(text, { maxLength: 3 }),
  fc.dictionary(text, text, { maxKeys: 2 }),
  fc.constant(null),
);

const variable = fc
  .tuple(fc.constantFrom(...names), fc.constantFrom('', '', '*', ':2'))
  .map((pair) => pair.join(''));
const rfcExpression = fc
  .tuple(
    fc.constantFrom('', '+', '#', '.', '/', ';', '?', '&'),
    fc.array(variable, { minLength: 1, maxLength: 3 }),
  )
  .map(([operator, variables]) => `{${operator}${variables}}`);
const draftExpression = fc
  .oneof(
    fc.tuple(fc.constantFrom('prefix|.', 'suffix|/', 'list|,'), fc.constantFrom(...names)),
    fc.tuple(
      fc.constantFrom('join|&', 'join|;', 'opt|?', 'neg|/all'),
      fc.subarray([...names, 'g=1'], { minLength: 1 }),
    ),
  )
  .map(([operator, variables]) => `{-${operator}|${variables}}`);
const anyTemplate = fc
  .array(fc.oneof(fc.constantFrom('/x', '/', '-', '?v=1'), rfcExpression, draftExpression), {
    maxLength: 4,
  })
  .map((parts) => new UriTemplate(parts.join(''), { syntax: 'draft' }));

function unlessRefused(compute) {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    fc.pre(false);
  }
}

test('expanding part now and the rest later equals expanding all, query order aside', () => {
  const values = fc.dictionary(fc.constantFrom(...names), value, { minKeys: 2 });
  fc.assert(
    fc.property(anyTemplate, values, fc.subarray(names), (template, all, first) => {
      const whole = unlessRefused(() => template.expand(all));
      const early = Object.fromEntries(
        Object.entries(all).filter(([name]) => first.includes(name)),
      );
      const late = Object.fromEntries(
        Object.entries(all).filter(([name]) => !first.includes(name)),
      );
      const inSteps = unlessRefused(() => template.partial(early)).expand(late);
      // Only `{?…}` reorders, and then by whole pairs, so the characters stay the same.
      const comparable = (uri) =>
        template.pattern.includes('{?') ? [...uri].sort().join('') : uri;
      expect(comparable(inSteps)).toBe(comparable(whole));
    }),
  );
});

test('a value is encoded as the platform would, and more strictly', () => {
  const template = new UriTemplate('{v}');
  fc.assert(
    fc.property(
      fc.string({
        unit: fc.oneof(
          fc.string({ unit: 'binary', maxLength: 1 }),
          fc.string({ unit: 'grapheme', maxLength: 1 }),
          fc.string(),
        ),
      }),
      (v) => {
        const strict = encodeURIComponent(v).replace(
          /[!'()*]/g,
          (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
        );
        expect(template.expand({ v })).toBe(strict);
      },
    ),
  );
});

test('partial expansion keeps every pair of a query', () => {
  fc.assert(
    fc.property(
      fc.dictionary(fc.constantFrom(...names), value),
      fc.subarray(names),
      (all, first) => {
        const template = new UriTemplate('/p{?a,b*,c}{&d,e*}');
        const early = Object.fromEntries(first.map((name) => [name, all[name]]));
        const pairs = (uri) => uri.split(/[?&]/).sort();
        expect(pairs(template.partial(early).expand(all))).toEqual(pairs(template.expand(all)));
      },
    ),
  );
});

test('extract gives back the values that were expanded', () => {
  const filled = text.filter(Boolean);
  const list = fc.array(filled, { minLength: 2, maxLength: 3 });
  const values = fc.record(
    { a: filled, b: fc.oneof(filled, list), c: list, d: text, e: list, f: text },
    { requiredKeys: ['a', 'b'] },
  );
  const patterns = fc.constantFrom(
    '/x/{a}/y/{b}{/c*}{?d,e*,f}',
    '/{b}/{a}{;c,d}?v=1{&e*,f}',
    'https://h/{a}/{b}/z{-prefix|/|c}{;e}?{-join|&|d,f}',
  );
  fc.assert(
    fc.property(patterns, values, (pattern, given) => {
      const template = new UriTemplate(pattern, { syntax: 'draft' });
      expect(template.extract(template.expand(given))).toEqual({ ...given });
    }),
  );
});

test('what extract gives expands to the same URI, where a template is ambiguous too', () => {
  const segment = fc.constantFrom(
    '/x',
    '/{@}',
    '/{@}-{@}',
    '{/@}',
    '{/@*}',
    '/{@}{.@}',
    '/{@,@}',
    '{;@}',
    '/{+@}',
  );
  const word = fc.stringMatching(/^[abé .-]{1,4}$/);
  fc.assert(
    fc.property(
      fc.array(segment, { maxLength: 4 }),
      fc.array(word, { minLength: 10, maxLength: 10 }),
      (segments, words) => {
        let count = 0;
        const template = new UriTemplate(
          `${segments.join('')}{?@,@}`.replace(/@/g, () => `v${count++}`),
        );
        const uri = template.expand(words.slice(0, count));
        // An ambiguous cut can put a delimiter inside a value, where it is then escaped.
        expect(decodeURIComponent(template.expand(template.extract(uri)))).toBe(
          decodeURIComponent(uri),
        );
      },
    ),
  );
});
