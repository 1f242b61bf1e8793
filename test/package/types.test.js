import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectWith } from './project.js';

// ResourceTemplates has private members, so a second declaration of it would be another type.
const program = `
  import { createApp, ResourceTemplates, ValidationError } from 'pathto';
  import * as forExpress from 'pathto/express';
  import * as forFastify from 'pathto/fastify';
  import * as forHono from 'pathto/hono';
  import { describedHandlers } from 'pathto/msw';
  import { serveDescription } from 'pathto/server';
  import * as testing from 'pathto/test';
  import type { Api as Format1 } from './format-1.js';
  import type { Api as Format2 } from './format-2.js';
  import type { Api as Format3 } from './format-3.js';
  import type { Api as Current } from './current.js';

  const templates: ResourceTemplates = createApp({}).$templates;
  describedHandlers(templates, { base: 'http://localhost' });
  serveDescription(templates);
  declare const routes: ReturnType<
    typeof forExpress.describeRoutes | typeof forFastify.describeRoutes | typeof forHono.describeRoutes
  >;
  routes.templates satisfies ResourceTemplates;
  testing.testClient(() => new Response()).then((app) => app.$templates satisfies ResourceTemplates);
  testing.ValidationError satisfies typeof ValidationError;
  // @ts-expect-error
  describedHandlers(1);

  createApp<Format1>({}).$templates satisfies ResourceTemplates;
  createApp<Format3>({}).pets.$actions.get() satisfies Promise<Response>;
  createApp<Format2>({}).pets.get() satisfies Promise<Response>;
  createApp<Current>({}).pets.get() satisfies Promise<Response>;
  // @ts-expect-error
  createApp<Current>({}).pets.post({ json: {} });`;

const typescript5 = 'node_modules/typescript/bin/tsc';
const typescript7 = resolve('node_modules/typescript/bin/tsc');

describe.each([
  [
    'module',
    [
      ['TypeScript 5', 'nodenext'],
      ['TypeScript 7', 'nodenext'],
      ['TypeScript 7', 'bundler'],
    ],
  ],
  // TypeScript 7 has no node10.
  [
    'commonjs',
    [
      ['TypeScript 5', 'nodenext'],
      ['TypeScript 7', 'nodenext'],
      ['TypeScript 5', 'node10'],
    ],
  ],
])('a project of the type %s', (type, setups) => {
  const compilers = { 'TypeScript 5': typescript5, 'TypeScript 7': typescript7 };
  const modules = { nodenext: 'nodenext', bundler: 'esnext', node10: 'commonjs' };

  let project;
  beforeAll(async () => {
    const packages = ['typescript@5', '@types/node@20', 'fastify@5', 'hono@4', 'msw@2'];
    project = await projectWith(packages, { type });
    const source = resolve('test/formats/version-2/source.json');
    project.write('format-1.d.ts', readFileSync('test/formats/version-1/api.d.ts'));
    project.write('format-2.d.ts', readFileSync('test/formats/version-2/api.d.ts'));
    project.write('format-3.d.ts', readFileSync('test/formats/version-3/api.d.ts'));
    project.write('current.d.ts', await project.node('node_modules/.bin/pathto', 'types', source));
    project.write('main.ts', program);
  });

  test.each(setups)('compiles with %s and the resolution %s', async (compiler, resolution) => {
    const output = await project.node(
      compilers[compiler],
      ...['--noEmit', '--strict', '--target', 'es2022', '--types', 'node', '--esModuleInterop'],
      ...['--module', modules[resolution], '--moduleResolution', resolution],
      'main.ts',
    );
    expect(output).toBe('');
  });
});
