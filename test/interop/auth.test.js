import { discover } from 'pathto';
import { beforeAll, expect, test } from 'vitest';
import { startFastApi } from './servers/python.js';

let api;
beforeAll(async () => {
  const { origin, stop } = await startFastApi('vault:app');
  api = await discover(origin);
  return stop;
});

test('a password logs in, and survives an expired token', async () => {
  const ann = api.$with({ auth: { username: 'ann', password: 'open sesame' } });
  expect(await ann.me.get().json()).toBe('ann');
  expect(await api.tokens.delete().json()).toBe(1);
  expect(await Promise.all([ann.me.get().json(), ann.me.get().json()])).toEqual(['ann', 'ann']);
  expect(await api.tokens.delete().json()).toBe(1);
});

test('a wrong password, or none, gives an error that says so', async () => {
  await expect(
    api.$with({ auth: { username: 'ann', password: 'guess' } }).me.get(),
  ).rejects.toThrow('Incorrect username or password');
  await expect(api.me.get()).rejects.toThrow('{ auth: { username, password } }');
});

test('an API key goes where each operation describes it', async () => {
  const { keys } = api.$with({ auth: 'a&b' });
  expect([await keys.header.get().json(), await keys.query.get().json()]).toEqual(['a&b', 'a&b']);
});

test('form posts a form, and uploads a file', async () => {
  expect(await api.notes.post({ form: { text: 'Zwölf', tags: ['a', 'b'] } }).json()).toEqual([
    'Zwölf',
    ['a', 'b'],
  ]);
  const form = { purpose: 'x', file: new File(['text'], 'a.txt') };
  expect(await api.files.post({ form }).json()).toEqual(['x', 'a.txt', 'text']);
  await expect(api.notes.post({ form: { tags: 'a' } })).rejects.toThrow(
    /422.*"text".*field required/,
  );
});
