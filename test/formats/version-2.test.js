// The files in version-2/ were written from source.json by commit 9ef2181. They never change.
import { readFileSync } from 'node:fs';
import { parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { compile } from '../support/cli.js';
import { recorded } from '../support/openapi.js';

const read = (name) => readFileSync(`test/formats/version-2/${name}`, 'utf8');

test.each(['json', 'yaml', 'xml'])(
  'a description with operations, saved as %s, opens whole',
  async (format) => {
    const templates = await parseDescription(read(`saved.${format}`));
    expect(templates.toJSON()).toEqual(JSON.parse(read('saved.json')));

    const { app, lines, requests } = recorded(templates, { auth: 'secret' });
    await app.listPets({ ids: [1, 2] }).get();
    await app.pets.post({ json: {} });
    await app.pets(1).photo.put({ form: { meta: { a: 1 } } });
    await app.issues(7, 'json').get();
    await app.my('xml').get();
    expect(lines()).toEqual([
      'GET /v1/pets?ids=1%7C2',
      'POST /v1/pets',
      'PUT /v1/pets/1/photo',
      'GET /v1/issues/7.json',
      'GET /v1/my/account.xml',
    ]);
    expect(Object.fromEntries(requests[0].headers)).toMatchObject({ v: '3', 'x-key': 'secret' });
    expect(requests[1].headers.get('content-type')).toBe('application/merge-patch+json');
    expect(await requests[2].text()).toContain('Content-Type: application/json\r\n\r\n{"a":1}');
  },
);

test('its table is printed the same', async () =>
  expect(String(await parseDescription(read('source.json')))).toBe(read('saved.text')));

const program = `
  import { createApp } from 'pathto';
  import type { Api, Pet } from './api.js';
  const app = createApp<Api>({});
  const response: Response = await app.pets.get();
  const anything: { whatever: 1 } = await (await app.pets.get()).json();
  (await app.pets.post({ json: { name: 'a' } }).json()) satisfies Pet;
  (await app.pets.post({ json: { name: 'a' }, expectedStatus: 422 }).json()) satisfies string;
  const items: AsyncGenerator<Pet, void, undefined> = app.pets.$items();
  for await (const page of app.pets.$pages()) (await page.json()) satisfies Pet[];
  app.issues(7, 'json').get();
  // @ts-expect-error
  app.pets.post({ json: {} });`;

test('generated types of format 2 still compile, and check', async () =>
  expect(await compile({ 'api.d.ts': read('api.d.ts'), 'main.ts': program })).toBe(''));
