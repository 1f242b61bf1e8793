// The files in version-3/ were written from source.json by commit 945b1d3. They never change.
import { readFileSync } from 'node:fs';
import { parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { compile } from '../support/cli.js';
import { recorded } from '../support/openapi.js';

const read = (name) => readFileSync(`test/formats/version-3/${name}`, 'utf8');

test.each(['json', 'yaml', 'xml'])('a description, saved as %s, opens whole', async (format) => {
  const templates = await parseDescription(read(`saved.${format}`));
  expect(templates.toJSON()).toEqual(JSON.parse(read('saved.json')));
  expect(recorded(templates).app.pets.$actions.path).toBe('/pets/$actions');
});

const program = `
  import { createApp } from 'pathto';
  import type { Api, Pet } from './api.js';
  const app = createApp<Api>({});
  (await app.pets.post({ json: { name: 'a' } }).json()) satisfies Pet;
  (await app.pets.$items({ paging: { by: 'offset' }, prefetch: 2 }).toArray()) satisfies Pet[];
  app.pets.$actions.get();
  // @ts-expect-error
  app.pets.post({ json: {} });`;

test('generated types of format 3 still compile, also with a child named $actions', async () =>
  expect(await compile({ 'api.d.ts': read('api.d.ts'), 'main.ts': program })).toBe(''));
