import { createApp, parseDescription, readDescription, UriTemplate } from 'pathto';
import { describe, expect, test } from 'vitest';
import { execute } from '../support/cli.js';
import { openApi } from '../support/openapi.js';

/** What reading a text gives in a process with a small heap. `make` runs there, by its source. */
async function readCapped(make, size) {
  const script = `
    import { parseDescription } from 'pathto';
    console.log(await parseDescription((${make})(${size})).then((templates) => templates.all().length, String));`;
  const { stdout, stderr } = await execute(process.execPath, [
    '--max-old-space-size=384',
    '--input-type=module',
    '-e',
    script,
  ]);
  return stdout.trim() || stderr;
}

const makers = {
  bytes: (size) => Buffer.from('[{"path_template":"/"}]'.padEnd(size)),
  text: (size) => '[{"path_template":"/","name":"é"}]'.padEnd(size - 1),
  templates: (count) =>
    JSON.stringify(Array.from({ length: count }, (_, n) => ({ path_template: `/${n}` }))),
  paths: (count) =>
    JSON.stringify({
      openapi: '3.1.0',
      paths: Object.fromEntries(Array.from({ length: count }, (_, n) => [`/a${n}`, { get: {} }])),
    }),
  json: (depth) =>
    '[{"path_template":"/","resource_templates":'.repeat(depth).concat('[]', '}]'.repeat(depth)),
  yaml: (depth) =>
    '[{path_template: /, resource_templates: '.repeat(depth).concat('[]', '}]'.repeat(depth)),
  xml: (depth) =>
    '<ResourceTemplates><ResourceTemplate><path_template>/</path_template>'.repeat(depth) +
    '</ResourceTemplate></ResourceTemplates>'.repeat(depth),
  segments: (depth) => JSON.stringify({ deep: '/a'.repeat(depth) }),
  pattern: (length) => JSON.stringify([{ path_template: '/'.padEnd(length, '{a}') }]),
};

test.each([
  ['bytes', 2 ** 27, 1, '128 MiB'],
  ['text', 2 ** 27, 1, '128 MiB'],
  ['templates', 100_000, 100_000, '100,000 templates'],
  ['paths', 100_000, 100_000, '100,000 templates'],
  ['json', 64, 64, '64 levels'],
  ['yaml', 64, 64, '64 levels'],
  ['xml', 64, 64, '64 levels'],
  ['segments', 64, 64, '64 levels'],
  ['pattern', 65_536, 1, '64 KiB'],
])('%s: %i is read, and one more is refused', async (kind, size, count, limit) => {
  const [under, over] = await Promise.all([
    readCapped(makers[kind], size),
    readCapped(makers[kind], size + 1),
  ]);
  expect(under).toBe(String(count));
  expect(over).toMatch(new RegExp(`^DescriptionError: .*limit of ${limit}`));
});

test.each([
  ['deep JSON', makers.json, '64 levels'],
  ['deep XML', makers.xml, '64 levels'],
  ['deep YAML', makers.yaml, 'nesting'],
  [
    'YAML aliases',
    () =>
      Array.from({ length: 40 }, (_, n) =>
        n
          ? `- &a${n} {path_template: /, resource_templates: [*a${n - 1}, *a${n - 1}]}`
          : '- &a0 {path_template: /}',
      ).join('\n'),
    'aliases expanded exceeds the limit of 128 MiB',
  ],
  [
    'a YAML alias within itself',
    () => '- &a {path_template: /, resource_templates: [*a]}',
    'aliases expanded',
  ],
  [
    'XML entities',
    () =>
      `<!DOCTYPE r [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;"><!ENTITY f SYSTEM "package.json">]><ResourceTemplate><name>&b;&f;</name></ResourceTemplate>`,
    "entity isn't defined",
  ],
  [
    'a long base in every route',
    () =>
      JSON.stringify({
        openapi: '3.1.0',
        servers: [{ url: 'http://h/'.padEnd(60_000, 'x') }],
        paths: Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`/${n}`, { get: {} }])),
      }),
    'written out exceeds',
  ],
  [
    'one long list of parameters in every path',
    () =>
      JSON.stringify({
        openapi: '3.1.0',
        item: {
          get: {
            parameters: Array.from({ length: 5000 }, (_, n) => ({ name: `p${n}`, in: 'query' })),
          },
        },
        paths: Object.fromEntries(
          Array.from({ length: 50_000 }, (_, n) => [`/${n}`, { $ref: '#/item' }]),
        ),
      }),
    'written out exceeds',
  ],
])('%s cannot blow up', async (_, make, message) => {
  expect(await readCapped(make, 100_000)).toMatch(new RegExp(`^DescriptionError: .*${message}`));
});

test('maxDescriptionBytes moves the limit', async () => {
  await expect(parseDescription('[]', { maxDescriptionBytes: 2 })).resolves.toBeDefined();
  await expect(parseDescription('[] ', { maxDescriptionBytes: 2 })).rejects.toThrow(
    'limit of 2 bytes',
  );
});

describe.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty'])('%s', (word) => {
  const own = (value) => Object.fromEntries([[word, value]]);
  const pristine = () => [
    Object.getOwnPropertyNames(Object.prototype),
    Object.keys(Object),
    {}.polluted,
  ];

  test.each([
    [
      'templates',
      [
        {
          name: word,
          rel: word,
          path_template: `/${word}`,
          resource_templates: [{ path_template: `/${word}/{${word}}` }],
        },
      ],
    ],
    ['OpenAPI', openApi({ [`/${word}/{${word}}`]: { get: { operationId: word } } })],
    ['a name map', own(`/${word}/{${word}}`)],
  ])('is an ordinary name, rel and param in %s', (_, description) => {
    const before = pristine();
    const app = createApp(JSON.parse(JSON.stringify(readDescription(description))));
    const node = app.$child(word);
    const path = `/${word}/x`;
    expect([node('x').path, node(own('x')).path, app.$match(path).path]).toEqual([
      path,
      path,
      path,
    ]);
    expect(node(own({ polluted: 1 })).path).toBe(`/${word}/polluted,1`);
    expect(Object.entries(app.$match(path).$params)).toEqual([[word, 'x']]);
    expect(() => app.$templates.all().at(-1).pathFor({})).toThrow('missing');
    expect(pristine()).toEqual(before);
  });

  test('is an ordinary key of a query', () => {
    expect(Object.entries(new UriTemplate('{?map*}').extract(`?${word}=1`).map)).toEqual([
      [word, '1'],
    ]);
  });
});
