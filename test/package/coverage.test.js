import { beforeAll, expect, test } from 'vitest';
import { projectWith } from './project.js';
import { run } from './run.js';

let project;
beforeAll(async () => {
  const runners = ['jest@30', 'vitest@4', 'mocha@11'];
  project = await projectWith([...runners, 'express@5'], { scripts: { test: 'jest' } });
  project.write(
    'call.cjs',
    `const app = require('express')().get(['/a', '/b', '/c'], (_, response) => response.end());
    module.exports = async (name) => void (await (await require('pathto/test').testClient(app))[name].get());`,
  );
  for (const name of ['a', 'b']) {
    const head = "const it = globalThis.it ?? require('node:test');";
    project.write(
      `${name}.test.js`,
      `${head} it('calls', () => require('./call.cjs')('${name}'));`,
    );
  }
});

test.each([
  'npx vitest run --globals --pool=threads',
  'npx vitest run --globals --pool=forks',
  'npx jest --maxWorkers=2',
  'npx mocha --parallel a.test.js b.test.js',
  'node --test',
  'npm test',
])('coverage adds up the files of %s', async (command) => {
  expect(
    await run(project.folder, 'npx', 'pathto', 'coverage', '--', ...command.split(' ')),
  ).toContain('no test reached\n  GET /c\n\n2 of 3 operations');
});
