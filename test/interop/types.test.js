import { expect, test } from 'vitest';
import { compile, pathto } from '../support/cli.js';
import { directoryFile, exampleFiles, githubFile } from './documents.js';

async function typesOf(file) {
  const { stdout, stderr } = await pathto(['types', file]);
  expect(stderr).toBe('');
  return stdout;
}

test('GitHub’s types compile, and know its responses', async () => {
  const main = `
    import { createApp } from 'pathto';
    import type { Api } from './github.js';
    const gh = createApp<Api>({});
    (await gh.repos('o', 'r').get().json()).full_name satisfies string;
    (await gh.users('x').repos({ sort: 'created' }).get().json())[0]?.id satisfies number | undefined;
    await gh.repos({ owner: 'o', repo: 'r' }).issues(1).comments.post({ json: { body: 'Hi' } });
    // @ts-expect-error
    (await gh.repos('o', 'r').get().json()).full_name satisfies number;
    // @ts-expect-error
    await gh.repos('o', 'r').issues(1).comments.post({ json: {} });`;
  expect(
    await compile(
      { 'github.d.ts': await typesOf(githubFile), 'main.ts': main },
      '--noUncheckedIndexedAccess',
    ),
  ).toBe('');
});

test('the types of every example compile', async () => {
  const files = {};
  for (const file of exampleFiles)
    files[`${file.split('oas-examples/')[1].replace(/\W/g, '-')}.d.ts`] = await typesOf(file);
  expect(await compile(files)).toBe('');
});

test('Stripe’s types know its forms', async () => {
  const main = `
    import { createApp } from 'pathto';
    import type { Api } from './stripe.js';
    const { customers } = createApp<Api>({}).v1;
    (await customers.post({ form: { email: 'a@b.test', metadata: { plan: 'gold' } } }).json()).id satisfies string;
    // @ts-expect-error
    customers.post({ form: { emial: 'a@b.test' } });
    // @ts-expect-error
    customers.post({ json: { email: 'a@b.test' } });`;
  expect(
    await compile({ 'stripe.d.ts': await typesOf(directoryFile('stripe.com')), 'main.ts': main }),
  ).toBe('');
});
