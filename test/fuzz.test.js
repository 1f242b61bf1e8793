// Each input gives a result or one of our errors. SEED and RUNS widen the search.
import fc from 'fast-check';
import {
  createApp,
  discover,
  formatDescription,
  PathToError,
  parseDescription,
  readDescription,
  readLinks,
  UriTemplate,
} from 'pathto';
import { expect, test } from 'vitest';
import { blogTemplates } from './support/blog.js';

const noise = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 2 }),
  fc.constantFrom('\ud800', '\0', '%', '%E0', '\\', ' ', '\n'),
);
const textOf = (...pieces) =>
  fc
    .array(fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...pieces) }, noise), {
      maxLength: 14,
      size: 'max',
    })
    .map((parts) => parts.join(''));

const template = textOf(
  ...'{}/?&#.;+*,=|:',
  'a',
  'b',
  '{a}',
  '{?a,b*}',
  '{+b}',
  '{/a*}',
  '{a:1}',
  '{-join|&|a,b}',
  '{-prefix|.|b}',
  '{-list||a}',
  '{-opt|',
);
const colon = textOf(
  ...'/(){}?*+.:"[]-',
  '/a',
  '/:a',
  '/:b',
  '(.:format)',
  '(\\d+)',
  '{/:c}',
  '*d',
  '{?q}',
);
const regex = textOf(
  ...'/()?|[]^$.*+{}',
  '/a',
  '(?P<id>',
  '(?P<b>[\\d]+)',
  '(?:',
  ')?',
  '(?P<c>.+)',
  '\\/',
);
const uri = textOf(...'/?&#.;,=', 'a', 'b', 'a=1', '%2F', 'http://h');

const orOurError =
  (work) =>
  async (...inputs) => {
    try {
      await work(...inputs);
    } catch (error) {
      expect(error).toBeInstanceOf(PathToError);
    }
  };

/** Whatever was read must also be usable. */
async function use(templates, url) {
  const app = createApp(templates, { base: 'http://h' });
  templates.match(url);
  String(app.$match(url));
  for (const name of templates.all().map((each) => each.name)) if (name) String(app.$child(name));
  await parseDescription(await formatDescription(templates, 'json'));
}

test.each([
  ['rfc6570', template],
  ['draft', template],
  ['colon', colon],
])('%s templates', (syntax, patterns) =>
  fc.assert(
    fc.asyncProperty(
      patterns,
      uri,
      orOurError((pattern, text) => {
        const parsed = new UriTemplate(pattern, { syntax });
        parsed.extract(text);
        parsed
          .partial({ a: text })
          .join(parsed)
          .expand({ b: [text] });
      }),
    ),
  ),
);

test.each([
  ['name maps', fc.oneof(template, colon), (a, b) => ({ a: `/${a}`, b: `http://h/${b}` })],
  [
    'OpenAPI paths',
    template,
    (a, b) => ({
      openapi: '3.1.0',
      servers: [{ url: b }],
      paths: { [a]: { get: { parameters: [{ in: 'query', name: b }] } }, [b]: { $ref: a } },
    }),
  ],
  [
    'OpenAPI names',
    uri,
    (a, b) => ({
      swagger: '2.0',
      host: b,
      paths: { [`/{${a}}`]: { get: { operationId: a, parameters: [{ in: 'query', name: b }] } } },
    }),
  ],
  [
    'WordPress routes',
    regex,
    (a, b) => ({
      namespaces: [],
      routes: {
        [a]: { methods: ['GET'], endpoints: [{ methods: ['GET'], args: { [b]: {} } }] },
        [b]: {},
      },
    }),
  ],
  [
    'rails routes',
    colon,
    (a, b) => `Prefix Verb URI Pattern\nx GET /${a} a#b\n/${b} E\nRoutes for E:\n${b} POST /${a}`,
  ],
])('%s', (_, pieces, describe) =>
  fc.assert(
    fc.asyncProperty(
      pieces,
      pieces,
      uri,
      orOurError((a, b, url) => use(readDescription(describe(a, b), { url: 'http://h/d' }), url)),
    ),
  ),
);

test('data of any shape', () => {
  const keys = fc.constantFrom(
    'paths',
    '/a',
    'get',
    'parameters',
    'in',
    'name',
    'servers',
    'url',
    'variables',
    'schema',
    '$ref',
    'routes',
    'methods',
    'endpoints',
    'args',
    'path_template',
    'resource_templates',
    'params',
    'options',
    'toString',
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(null, 1, true, '', 'query', '/a', '#/paths', '{a}'),
      fc.array(tie('value'), { maxLength: 2 }),
      tie('object'),
      tie('object'),
    ),
    object: fc.dictionary(keys, tie('value'), { maxKeys: 4 }),
  }));
  const shapes = fc.constantFrom(
    (x) => x,
    (x) => [{ path_template: '/a', ...x }],
    (x) => ({
      openapi: '3.0.0',
      paths: { '/a': { get: { parameters: [{ in: 'query', name: 'a', ...x }], ...x } } },
      ...x,
    }),
    (x) => ({
      openapi: '3.0.0',
      servers: [{ url: 'http://{a}', variables: { a: { default: x, enum: [x] } } }],
    }),
    (x) => ({ namespaces: [], routes: { '/a': { methods: [x], endpoints: [x], ...x } } }),
  );
  return fc.assert(
    fc.asyncProperty(
      shapes,
      value,
      orOurError((shape, x) => use(readDescription(shape(x), { url: 'http://h/' }), '/a')),
    ),
  );
});

test.each(['json', 'yaml', 'xml', 'text'])('damaged %s', async (format) => {
  const text = await formatDescription(blogTemplates, format);
  await fc.assert(
    fc.asyncProperty(
      fc.nat(text.length),
      fc.nat(40),
      template,
      orOurError(async (at, length, insert) => {
        await use(
          await parseDescription(text.slice(0, at) + insert + text.slice(at + length)),
          '/users/a',
        );
      }),
    ),
  );
});

test('Link headers never throw, and never hide a good link before them', () =>
  fc.assert(
    fc.property(
      textOf(...'<>;,="\'*', '</a>', '; rel=', 'title*=', "UTF-8''", 'anchor', 'next'),
      (text) => {
        const headers = { get: () => `</good>; rel="good", ${text}` };
        expect(readLinks({ url: 'http://h/', headers })[0]).toEqual({
          uri: 'http://h/good',
          rel: 'good',
        });
      },
    ),
  ));

test('docs pages', () =>
  fc.assert(
    fc.asyncProperty(
      textOf(
        ...'{}"\'`:,<>=',
        '<script>',
        '</script>',
        '<a spec-url=',
        'url:',
        '"/x"',
        '{openapi:"3.0",',
        'paths:',
        '&#99999999;',
        '&quot;',
        '/*',
        ' src=',
      ),
      orOurError(async (text) => {
        const fetch = () => new Response(`<html><div id=swagger-ui>${text}<script>${text}`);
        await use((await discover('http://h/', { fetch, probe: false })).$templates, '/a');
      }),
    ),
  ));
