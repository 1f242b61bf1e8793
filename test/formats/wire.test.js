import fc from 'fast-check';
import { DescriptionError, formatDescription, parseDescription, readDescription } from 'pathto';
import { describe, expect, test } from 'vitest';
import { blogData, blogTemplates } from '../support/blog.js';
import { errorOf } from '../support/servers.js';

describe('what people write', () => {
  test('one template, lower-case methods, optional_parameters and implied params', () => {
    const data = {
      name: 'a',
      path_template: '/a/{id}{.format}{-prefix|/|v}{?q}',
      options: 'get, post',
      optional_parameters: ['q'],
    };
    expect(readDescription(data).toJSON()).toEqual([
      {
        name: 'a',
        path_template: data.path_template,
        params: ['id'],
        optional_params: ['q', 'format', 'v'],
        options: ['GET', 'POST'],
      },
    ]);
  });

  test.each([
    [{ path_template: '/a/{id}' }, 'https://h.test:8443/a/{id}'],
    [{ uri_template: '/a/{id}' }, 'https://h.test:8443/a/{id}'],
    [{ uri_template: 'a/{id}' }, 'https://h.test:8443/docs/a/{id}'],
    [{ uri_template: '../a' }, 'https://h.test:8443/a'],
    [{ uri_template: '//cdn.test/a' }, 'https://cdn.test/a'],
    [{ uri_template: 'http://h.test:8443/a' }, 'https://h.test:8443/a'],
    [{ uri_template: 'http://h.test/a' }, 'https://h.test:8443/a'],
    [{ uri_template: 'http://other.test/a' }, 'http://other.test/a'],
    [{ path_template: '.evil.test/a' }, 'https://h.test:8443/.evil.test/a'],
  ])('%o, given where it came from', (template, uri) => {
    const [read] = readDescription([template], { url: 'https://u:p@h.test:8443/docs/routes' });
    expect(read.uriTemplate).toBe(uri);
  });
});

describe.each(['json', 'yaml', 'xml', 'text'])('%s as it gets saved', async (format) => {
  const templates = readDescription([{ name: 'café', path_template: '/café' }, ...blogData]);
  const text = await formatDescription(templates, format);
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  test.each([
    ['a byte-order mark in a string', `\ufeff${text}`],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a mark', utf16(text)],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['blank lines around it', `\n\n${text}\n\n`],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer],
  ])('%s', async (_, saved) => {
    expect(String(await parseDescription(saved))).toBe(String(templates));
  });

  test('an undeclared code page is not guessed', async () => {
    await expect(parseDescription(Buffer.from(text, 'latin1'))).rejects.toThrow(
      /Line \d .* not valid utf-8/,
    );
  });
});

test('XML is read in its declared encoding', async () => {
  const xml =
    '<?xml version="1.0" encoding="ISO-8859-1"?><ResourceTemplate><name>café</name><path_template>/c</path_template></ResourceTemplate>';
  expect((await parseDescription(Buffer.from(xml, 'latin1'))).byName('café').pathTemplate).toBe(
    '/c',
  );
});

test.each([
  ['', 'is empty'],
  ['<!DOCTYPE html><p>Hi', 'an HTML page'],
  ['[\n{"name": "a",\n"path_template": "/a",}]', 'JSON is broken on line 3'],
  ['[\n{"name": "a",\n"path_template": oops,\n"rel": "something"}]', 'JSON is broken on line 3'],
  ['- name: a\n  path_template: /a\n name: b', 'YAML is broken on line 3'],
  ['a: /a\n---\nb: /b', '2 documents'],
  ['<ResourceTemplates>\n<ResourceTemplate>\n</ResourceTemplates>', 'line 3'],
  ['<feed/>', "found 'feed'"],
  ['{"hello": 1}', 'an object with the keys [hello]'],
  ['just words', "the text 'just words'"],
  [
    '[{"name": "a", "path_template": "/a", "resource_templates": [{"name": "b"}]}]',
    "'a > b' has neither",
  ],
  ['[{"name": "a", "path_template": "/a/{"}]', "The template 'a' is broken"],
  ['[{"path_template": "/a"}, 7]', "'#2' must be an object"],
  ['[{"name": "a", "path_template": "/a", "options": ["GE T"]}]', 'not an HTTP method'],
  ['[{"name": "a", "path_template": "/a", "params": [{}]}]', 'params that is not text'],
  ['a a GET /a\nnonsense here', 'Line 2'],
  ['// routes\n[]', 'is a comment'],
  ['```json\n[]\n```', 'Markdown fence'],
  ['[{"path_template": "/a", "options": ["GET."]}]', 'not an HTTP method'],
  ['a: /a\nb: 7', "The entry 'b'"],
])('%j is refused', async (text, message) => {
  const error = await errorOf(parseDescription(text));
  expect(error).toBeInstanceOf(DescriptionError);
  expect(error.message).toContain(message);
});

test.each([
  [{ user: '/users/{id}', users: '/people' }],
  [{ a: '/a b/c' }],
  [[{ path_template: '/a' }, { name: 'b', path_template: '/b' }]],
])('the table of %j reads back', async (map) => {
  const table = String(readDescription(map));
  expect(String(await parseDescription(table))).toBe(table);
});

test('a partly filled table keeps its tree', async () => {
  const table = String(blogTemplates.partialExpand({ user_id: 'dojo', format: 'json' }));
  expect(String(await parseDescription(table))).toBe(table);
});

test('the wrong function or format is named', async () => {
  expect(() => readDescription('http://h.test/')).toThrow('a URL to discover()');
  await expect(parseDescription({})).rejects.toThrow('readDescription()');
  await expect(formatDescription(blogTemplates, 'toml')).rejects.toThrow(
    'not one of text, json, yaml, xml',
  );
});

describe('round trips', () => {
  const treeOf = (word) =>
    fc.letrec((tie) => ({
      list: fc.array(tie('template'), { maxLength: 3 }),
      template: fc.record(
        {
          name: word,
          rel: word,
          path_template: fc.constantFrom(
            '/a',
            '/a/{id}{-prefix|.|format}',
            "/it's?x=1{&y*}",
            '/{+p}',
          ),
          uri_template: fc.constantFrom('http://h/a', 'https://h:1/{id}?{-join|&|a,b}'),
          options: fc.subarray(['GET', 'POST', 'M-SEARCH']),
          aliases: fc.array(word, { maxLength: 2 }),
          optional_params: fc.array(word, { maxLength: 2 }),
          param_styles: fc.dictionary(word, fc.constant('deepObject'), { maxKeys: 1 }),
          method_bases: fc.constant({ POST: 'https://up.test' }),
          resource_templates: fc.oneof({ maxDepth: 2 }, fc.constant([]), tie('list')),
        },
        { requiredKeys: ['name', 'path_template'] },
      ),
    })).list;
  const hostile = fc
    .oneof(
      fc.string({ unit: 'grapheme', minLength: 1 }),
      fc.constantFrom('null', '007', 'a: b', ']]>', '<a>&"', '*a', 'a\nb', '__proto__'),
    )
    .filter((word) => word.trim() === word);

  test.each(['json', 'yaml', 'xml'])('%s keeps everything', (format) =>
    fc.assert(
      fc.asyncProperty(treeOf(hostile), async (data) => {
        const templates = readDescription(data);
        expect(
          (await parseDescription(await formatDescription(templates, format))).toJSON(),
        ).toEqual(templates.toJSON());
      }),
    ),
  );

  test('the table keeps names, methods and addresses', () =>
    fc.assert(
      fc.asyncProperty(treeOf(fc.stringMatching(/^[a-z_]{1,6}$/)), async (data) => {
        fc.pre(data.length > 0);
        const rows = (templates) =>
          templates.all().map((t) => [t.name, t.methods, t.uriTemplate ?? t.pathTemplate]);
        const templates = readDescription(data);
        expect(rows(await parseDescription(String(templates)))).toEqual(rows(templates));
      }),
    ));
});
