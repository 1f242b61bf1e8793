import fc from 'fast-check';
import { testClient, ValidationError } from 'pathto/test';
import { describe, expect, test } from 'vitest';
import { openApi, query } from '../support/openapi.js';

const integer = { type: 'integer' };
const string = { type: 'string' };
const listOf = (items, others) => ({ type: 'array', items, ...others });
const mapOf = (values) => ({ type: 'object', additionalProperties: values });
const accepting = { fetch: () => new Response(null, { status: 204 }) };

async function nodeFor(operation, options) {
  const description = openApi({ '/a': { post: { ...operation, responses: { 204: {} } } } });
  return (await testClient(accepting, { description, validate: 'strict', ...options })).a;
}

/** Undefined if a call passes, and else its mismatches. */
const verdictOf = (call) =>
  call.then(
    () => undefined,
    (error) => {
      if (!(error instanceof ValidationError)) throw error;
      return error.message;
    },
  );

/** A schema that only this very value fits. */
function schemaOf(value) {
  if (Array.isArray(value))
    return listOf(false, { prefixItems: value.map(schemaOf), minItems: value.length });
  if (typeof value !== 'object') return { type: typeof value, const: value };
  const properties = Object.fromEntries(Object.entries(value).map(([k, v]) => [k, schemaOf(v)]));
  return { ...mapOf(false), properties, required: Object.keys(value) };
}

/** Other schemas around the same value. Each is right for it, and is wrong for a changed one. */
const disguises = [
  (schema) => schema,
  (schema) => ({ allOf: [schema] }),
  (schema) => ({ anyOf: [{ type: 'null' }, schema] }),
  (schema) => ({ oneOf: [{ type: 'integer', const: 424242 }, schema] }),
];

/** The value with its last scalar changed. */
function changed(value) {
  if (Array.isArray(value)) return value.with(-1, changed(value.at(-1)));
  if (typeof value !== 'object') return typeof value === 'boolean' ? !value : value + 1;
  const [key, last] = Object.entries(value).at(-1);
  return { ...value, [key]: changed(last) };
}

/** Values of each shape, whose texts lack the delimiter that a style cannot escape. */
function valuesWithout(delimiter) {
  const awkward = fc.constantFrom(...'a5,|&=+% é\t."#;/');
  const lookalike = fc.constantFrom('', '5', '1.5', 'true', 'null', '[1]', '{"a":1}', 'p');
  const text = fc
    .oneof(fc.string({ unit: awkward, maxLength: 4 }), lookalike)
    .filter((text) => !delimiter || !text.includes(delimiter));
  const number = fc.integer({ min: -999, max: 999 });
  const scalar = fc.oneof(
    text,
    fc.boolean(),
    number,
    number.map((eighths) => eighths / 8),
  );
  const key = text.filter((key) => key !== '' && !/[[\]]/.test(key));
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const record = (item) => fc.dictionary(key, item, { minKeys: 1, maxKeys: 3 });
  const [list, object] = [some(scalar), record(scalar)];
  const nested = record(fc.oneof(scalar, list, object, some(object)));
  return { scalar, list, object, nested, lists: record(fc.oneof(scalar, list)) };
}

const flat = (delimiter) => {
  const { scalar, list, object } = valuesWithout(delimiter);
  return fc.oneof(scalar, list, object);
};
const { nested, lists } = valuesWithout();
const any = fc.oneof(flat(), nested);
const exploded = fc.oneof(flat(), lists);
const withStyle = (style) => (schema) => ({ schema, ...style });

describe.each([
  ['form', withStyle({}), exploded],
  ['form without explode', withStyle({ explode: false }), flat()],
  ['allowReserved', withStyle({ allowReserved: true }), exploded],
  ['allowReserved without explode', withStyle({ allowReserved: true, explode: false }), flat(',')],
  ['spaceDelimited', withStyle({ style: 'spaceDelimited' }), flat(' ')],
  ['pipeDelimited', withStyle({ style: 'pipeDelimited' }), flat('|')],
  ['pipeDelimited with explode', withStyle({ style: 'pipeDelimited', explode: true }), exploded],
  ['tsv', withStyle({ style: 'tsv' }), flat('\t')],
  ['deepObject', withStyle({ style: 'deepObject' }), any],
  ['JSON', (schema) => ({ content: { 'application/json': { schema } } }), any],
])('a param of the style %s', (_, describedAs, values) => {
  test('is read back as it was written', async () => {
    const property = fc.asyncProperty(values, fc.constantFrom(...disguises), async (p, wrap) => {
      const param = { name: 'p', in: 'query', required: true, ...describedAs(wrap(schemaOf(p))) };
      const node = await nodeFor({ parameters: [param, query('other', integer)] });
      expect(await verdictOf(node({ p, other: 1 }).post())).toBeUndefined();
      expect(await verdictOf(node({ p: changed(p) }).post())).toContain('query.p');
    });
    await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / 10 });
  });
});

describe.each(['application/x-www-form-urlencoded', 'multipart/form-data'])('%s', (type) => {
  test.each([
    ['no encoding', undefined, any],
    ['explode', { explode: true }, exploded],
    ['no explode', { explode: false }, flat(',')],
    ['pipeDelimited', { style: 'pipeDelimited' }, flat('|')],
    ['deepObject', { style: 'deepObject' }, any],
    ['JSON', { contentType: 'application/json' }, any],
  ])('a field with %s is read back as it was written', async (_, style, values) => {
    // Multipart escapes a quote in a name in a way that cannot be undone, and trims the name.
    const hasPlainKeys = (p) => type.includes('urlencoded') || !/\\[t"]/.test(JSON.stringify(p));
    const property = fc.asyncProperty(values.filter(hasPlainKeys), async (p) => {
      const media = { schema: schemaOf({ p, other: 1 }), encoding: style && { p: style } };
      const node = await nodeFor({ requestBody: { content: { [type]: media } } });
      expect(await verdictOf(node.post({ form: { p, other: 1 } }))).toBeUndefined();
      expect(await verdictOf(node.post({ form: { p: changed(p), other: 1 } }))).toContain('body');
    });
    await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / 20 });
  });
});

async function send(parameters, search, options) {
  const node = await nodeFor({ parameters }, options);
  return verdictOf((search ? node.$at(`?${search}`) : node).post());
}

const tagged = (kind, size) => ({ properties: { kind: { const: kind }, size } });
const commas = { explode: false };

test.each([
  [{ oneOf: [integer, string] }, {}, 'c=5', 'c=5&c=6'],
  [{ oneOf: [string, listOf(string)] }, {}, 'c=a', 'd=a'],
  [{ oneOf: [{ type: 'boolean' }, integer] }, {}, 'c=1', 'c=yes'],
  [{ oneOf: [integer, listOf(integer)] }, commas, 'c=1,2', 'c=1,a'],
  [{ oneOf: [{ const: 'all' }, listOf(integer)] }, commas, 'c=all', 'c=none'],
  [{ oneOf: [integer, mapOf(integer)] }, {}, 'a=1', 'c=x&a=1'],
  [{ oneOf: [integer, { type: 'number' }] }, {}, 'c=1.5', 'c=1'],
  [listOf({ oneOf: [integer, { enum: ['a'] }] }), {}, 'c=1&c=a', 'c=1&c=b'],
  [{ oneOf: [tagged('a', integer), tagged('b', string)] }, {}, 'kind=b&size=1', 'kind=a&size=x'],
  [{ enum: [1, true] }, {}, 'c=true', 'c=2'],
  [{ maxLength: 1 }, {}, 'c=5', 'c=55'],
  [{ ...integer, nullable: true }, {}, 'c=', 'c=null'],
  [integer, {}, 'c=5', 'c='],
  [listOf(string, { maxItems: 2 }), commas, 'c=a%2Cb,c', 'c=a,b,c'],
  [listOf({ enum: ['a', 'b'] }), commas, 'c=a%2Cb', 'c=a%2Cb,a'],
  [mapOf(integer), {}, 'a=1&b=2', 'a=1&b=x'],
  [mapOf(integer), {}, 'c=1', ''],
  [mapOf(integer), commas, 'c=a,1', 'c=a,1,b'],
  [mapOf(listOf(integer)), { style: 'deepObject' }, 'c[a][]=1&c[a][]=2', 'c[a][]=x'],
  [{ patternProperties: { '^n': integer } }, {}, 'n1=1&s=x', 'n1=x'],
  [{ properties: { a: integer } }, {}, 'c={"a":1}', 'c={"a":"1"}'],
])('%j %j takes %s, but not %s', async (schema, style, good, bad) => {
  const parameters = [query('c', schema, { required: true, ...style })];
  expect(await send(parameters, good)).toBeUndefined();
  expect(await send(parameters, bad)).toContain('query.c');
});

test('a map has neither the pairs of other params nor the default query', async () => {
  const parameters = [
    query('counts', mapOf(integer), { required: true }),
    query('sort', string),
    query('page', { properties: { after: string } }),
    query('where', mapOf(integer), { style: 'deepObject' }),
    query('where[name]', string),
  ];
  const others = 'sort=up&after=x&where[age]=1&where[name]=x';
  const options = { searchParams: { locale: 'de' } };
  expect(await send(parameters, `${others}&a=1`, options)).toBeUndefined();
  expect(await send(parameters, others, options)).toContain('query.counts is required');
});

test('of two maps, neither is held to the entries of the other', async () => {
  const parameters = [integer, { type: 'boolean' }].map((values, index) =>
    query(`map${index}`, mapOf(values), { required: true }),
  );
  expect(await send(parameters, 'a=1&b=true')).toBeUndefined();
  expect(await send(parameters, '')).toContain('query.map0 is required');
});

test('an optional object is not begun by a param that shares a name with its property', async () => {
  const page = { properties: { size: integer, number: integer }, required: ['number'] };
  expect(await send([query('page', page), query('size', integer)], 'size=1')).toBeUndefined();
  expect(await send([query('page', page)], 'size=1')).toContain('query.page.number is required');
});
