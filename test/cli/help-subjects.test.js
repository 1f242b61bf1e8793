import { inspect } from 'node:util';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { complete } from '../../src/cli/repl/complete.js';
import { explain } from '../../src/cli/repl/explain.js';
import { searchOperations } from '../../src/cli/search.js';
import { jsonOf, openApi, query, recorded } from '../support/openapi.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const text = { type: 'string' };
const tagged = (type, field) => ({
  required: ['type', field],
  properties: { type: { const: type }, [field]: text },
});
const source = { oneOf: [ref('Card'), ref('Bank')] };
const manyFields = Object.fromEntries(
  Array.from({ length: 90 }, (_, index) => [`field${index}`, text]),
);
const schemas = {
  Card: tagged('card', 'number'),
  Bank: tagged('bank', 'iban'),
  Pet: {
    properties: { kind: text },
    discriminator: { propertyName: 'kind', mapping: { cat: 'Cat', dog: ref('Dog').$ref } },
  },
  Cat: { allOf: [ref('Pet'), { properties: { lives: text } }] },
  Dog: { allOf: [ref('Pet'), { properties: { bark: text } }] },
  Names: { type: 'array', items: text },
  Loop: { anyOf: [ref('Loop'), text, { type: 'array', items: ref('Loop') }] },
  Customer: { properties: { ...manyFields, city: { description: 'Where they live.' } } },
};
const taking = (schema, others) => ({ post: { requestBody: jsonOf(schema), ...others } });
const paths = {
  '/charges': taking(
    {
      properties: {
        source,
        lines: { type: 'array', items: { properties: { by: { anyOf: [source, text] } } } },
        '@odata.type': { enum: ['a'] },
      },
    },
    {
      parameters: [query('mode', { anyOf: [{ const: 'a' }, { const: 'b' }] })],
      responses: { 200: jsonOf({ properties: { source: text, customer: ref('Customer') } }) },
    },
  ),
  '/sources': taking({ ...source, properties: { note: text } }),
  '/pets': taking(ref('Pet')),
  '/cats': taking(ref('Cat')),
  '/named': taking({
    oneOf: [ref('Cat'), ref('Dog'), ref('Names')],
    discriminator: { propertyName: 'is' },
  }),
  '/loops': taking({ properties: { loop: ref('Loop') } }),
  '/wide': taking({
    allOf: Array.from({ length: 40 }, (_, index) => ({
      oneOf: [{ properties: { [`a${index}`]: text } }, { properties: { [`b${index}`]: text } }],
    })),
  }),
};
const pasted = {
  '/repos/{owner}/{repo}/releases': { post: { summary: "Don't call .get( here" } },
  '/repos/{owner}/{repo}/code-scanning/{alert-id}': { patch: { summary: 'Long '.repeat(30) } },
  "/a.get(b)/get/{default}/it's//x": { delete: {} },
  '/files/{path}/{name}.{format}': { put: {} },
  '/search': {
    get: { parameters: ['q', 'per-page'].map((name) => query(name, {}, { required: true })) },
  },
};
const { app, requests } = recorded(openApi({ ...paths, ...pasted }, { components: { schemas } }));
globalThis.app = app;
afterAll(() => delete globalThis.app);
afterEach(() => vi.unstubAllGlobals());

describe('.help', () => {
  test.each(Object.keys(pasted))(
    'takes the line that .find prints for %s, and its own call',
    (path) => {
      const [line] = searchOperations(app, path);
      const help = explain(line);
      expect(help.split('\n')[0]).toBe(`${Object.keys(pasted[path])[0].toUpperCase()} ${path}`);
      expect(help).not.toContain('placeholder');
      expect([explain(help.split('\n').at(-1)), requests]).toEqual([help, []]);
    },
  );

  test("uses the user's variables where they can be meant", () => {
    vi.stubGlobal('owner', 'acme');
    vi.stubGlobal('repo', { id: 1 });
    vi.stubGlobal('per_page', console);
    vi.stubGlobal('both', { owner: 'a', repo: 'b' });
    expect(explain('app.repos(owner, repo).releases.post')).toContain("repos('acme', repo)");
    expect(explain('app.repos(both).releases.post().json();')).toContain("repos('a', 'b')");
    expect(explain('app.repos(owner, repo).releases // A node')).toContain('/repos/acme/{repo}/');
    expect(explain("app.search({ 'per-page': per_page }) // A node")).not.toContain('per-page=');
    expect(() => explain('ap.repos(owner)')).toThrow('ap is not defined');
  });

  test('shows a long answer in outline', () => {
    const help = explain('app.charges.post');
    expect(help).toMatch(/iban: string.*answers:.*\n +customer\?: \{ field0, .*200\.FIELD/s);
    expect(help).not.toContain('Where they live');
  });

  test.each([
    ['post source', /request:\n +source: one of these.*number: string.*iban: string/s],
    ['post().source.iban // Why', /iban: string, required, in Bank$/],
    ['post json.lines[0].by.type', /type: 'card'.*\n +type: 'bank'/],
    ["post['@odata.type']", /@odata.type: 'a'$/],
    ['post mode', /mode: one of these, query/],
    ['post customer', /answer:\n +customer: Customer.*field89.*Where they live/s],
    ['post 200.source', /answer:\n +source: string$/],
    ['post 200', /source\?: string.*Where they live/s],
  ])('app.charges.%s shows that part', (rest, part) => {
    expect(explain(`app.charges.${rest}`)).toMatch(part);
  });

  test('names the fields where a path goes astray', () => {
    expect(() => explain('app.charges.post source.ibam')).toThrow(
      "'source' has no field 'ibam'. Did you mean 'iban'? Choices: type, number, iban.",
    );
  });
});

describe('alternatives', () => {
  test.each([
    ['charges', "source?: Card { type: 'card', number } | Bank { type: 'bank', iban }"],
    ['sources', "either Card { type: 'card', number }"],
    ['sources', "or Bank { type: 'bank', iban }\n            note?: string"],
    ['sources', 'post({ json: { type, number } })'],
    ['pets', "or Dog { kind?: 'dog', bark? }"],
    ['named', "either Cat { is?: 'Cat', lives?, kind? }"],
    ['named', 'or string[]'],
    ['loops', 'loop?: string | list of'],
    ['wide', 'either {'],
  ])('the short help of %s has %j', (name, part) => {
    expect(inspect(app[name].post)).toContain(part);
  });

  test('the full help has the values of a discriminator, and an heir is not its sibling', () => {
    expect(explain('app.pets.post')).toMatch(/either: Cat, with kind: 'cat'\n +or: Dog, with/);
    expect(explain('app.cats.post') + inspect(app.cats.post)).not.toContain('Dog');
  });

  test.each([
    ["charges.post({ json: { source: { type: '", ['card', 'bank']],
    ['charges.post({ json: { source: { ', ['type', 'number', 'iban']],
    ["charges.post({ json: { source: { type: 'bank', ", ['type', 'iban']],
    ["charges.post({ json: { source: { type: 'other', ", ['type', 'number', 'iban']],
    ["charges.post({ json: { lines: [{ by: { type: 'card' } }, { by: { type: '", ['card', 'bank']],
    ["charges({ mode: '", ['a', 'b']],
    ["sources.post({ json: { 'type': 'card', ", ['type', 'number', 'note']],
    ["pets.post({ json: { kind: '", ['cat', 'dog']],
    ["pets.post({ json: { kind: 'dog', ", ['kind', 'bark']],
    ["named.post({ json: { is: '", ['Cat', 'Dog']],
    ['wide.post({ json: { b39', ['b39']],
  ])('app.%s completes to %j', (line, choices) => {
    expect(complete(`app.${line}`, () => app)[0]).toEqual(choices);
  });
});
