import { readFileSync } from 'node:fs';
import { createApp, parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { found } from '../support/search.js';
import { directoryFile, githubFile } from './documents.js';
import { heldOut, tuning } from './search-questions.js';

const textOf = (name) => readFileSync(name === 'github' ? githubFile : directoryFile(name), 'utf8');
const appOf = async (text) => createApp(await parseDescription(text));

test.each([
  ['tuning', tuning],
  ['held-out', heldOut],
])('of 30 %s questions, 22 are answered first and 27 in the top three', async (_, questions) => {
  const places = [];
  for (const [name, some] of Object.entries(questions)) {
    const app = await appOf(textOf(name));
    for (const [question, ...answers] of some)
      places.push(found(app, question).findIndex((route) => answers.includes(route)));
  }
  const within = (count) => places.filter((place) => place >= 0 && place < count).length;
  expect(places).toHaveLength(30);
  expect(within(1)).toBeGreaterThanOrEqual(22);
  expect(within(3)).toBeGreaterThanOrEqual(27);
});

test.each(Object.keys(tuning))('in %s, an id or a path gives its operation first', async (name) => {
  const text = textOf(name);
  const app = await appOf(text);
  const operations = Object.entries(JSON.parse(text).paths).flatMap(([path, item]) =>
    ['get', 'post', 'put', 'patch', 'delete']
      .filter((verb) => item[verb])
      .map((verb) => ({ route: `${verb.toUpperCase()} ${path}`, id: item[verb].operationId })),
  );
  for (const { route, id } of operations.filter((_, index) => index % 40 === 0)) {
    for (const question of [id, route, route.replace(/\{[^}]*\}/g, 'x1')])
      expect(found(app, question)[0], question).toBe(route);
  }
});
