// The files in version-1/ were written from source.json by commit 630929c. They never change.
import { readFileSync } from 'node:fs';
import { parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { compile, pathto } from '../support/cli.js';
import { recorded } from '../support/openapi.js';

const pathOf = (name) => `test/formats/version-1/${name}`;
const read = (name) => readFileSync(pathOf(name), 'utf8');

test.each(['json', 'yaml', 'xml'])('a description saved as %s opens whole', async (format) => {
  const templates = await parseDescription(read(`saved.${format}`));
  expect(templates.toJSON()).toEqual(JSON.parse(read('saved.json')));

  const { app, lines } = recorded(templates);
  await app.listPets({ ids: [1, 2], filter: { a: 'b' } }).get();
  await app.pets.post({ json: {} });
  await app.pets(1).$links.get();
  expect(lines()).toEqual([
    'GET /v1/pets?ids=1%7C2&filter%5Ba%5D=b',
    'POST https://upload.test/pets',
    'GET /v1/pets/1/$links',
  ]);
});

test('a saved table opens, and is printed the same', async () => {
  expect(String(await parseDescription(read('saved.text')))).toBe(read('saved.text'));
  expect(String(await parseDescription(read('source.json')))).toBe(read('saved.text'));
});

test('generated types still compile, and check', async () => {
  const main = `
    import { createApp } from 'pathto';
    import type { Api } from './api.js';
    const app = createApp<Api>({});
    (await app.pets({ ids: [1] }).get().json())[0]?.name satisfies string | undefined;
    app.pets(1).$links.get();
    for await (const page of app.pets.$pages()) page satisfies Response;
    // @ts-expect-error
    app.pets.post({ json: {} });`;
  expect(await compile({ 'api.d.ts': read('api.d.ts'), 'main.ts': main })).toBe('');
});

test('--check says that they are from an older generator', async () => {
  const { code, stderr } = await pathto([
    'types',
    pathOf('source.json'),
    '--out',
    pathOf('api.d.ts'),
    '--check',
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/older pathto.*Generate it again/)]);
});
