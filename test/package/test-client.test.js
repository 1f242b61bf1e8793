import { cpSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { projectWith } from './project.js';

let project;
beforeAll(async () => {
  const nest = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@11`);
  const frameworks = [
    'express@5',
    'express4@npm:express@4',
    'fastify@5',
    'hono@4',
    'koa@3',
    'reflect-metadata',
    'rxjs',
    ...nest,
  ];
  project = await projectWith([...frameworks, 'jest@30', 'vitest@4']);
  cpSync('test/package/suite', project.folder, { recursive: true });
});

// A runner that something kept alive would not end, and so would fail here.
test.each([
  [
    'vitest',
    'vi.test.mjs',
    "import { test, vi } from 'vitest'; import suite from './suite.cjs'; suite(test, { fake: vi.useFakeTimers, real: vi.useRealTimers });",
    ['node_modules/vitest/vitest.mjs', 'run', '--reporter=json', '--testTimeout=30000'],
    '"numPassedTests":18',
  ],
  [
    'Jest',
    'jest.test.js',
    "require('./suite.cjs')(test, { fake: () => jest.useFakeTimers(), real: jest.useRealTimers });",
    ['node_modules/jest/bin/jest.js', '--json', '--testTimeout=30000'],
    '"numPassedTests":18',
  ],
  [
    'node:test',
    'node.test.cjs',
    "const { mock, test } = require('node:test'); require('./suite.cjs')(test, { fake: () => mock.timers.enable(), real: () => mock.timers.reset() });",
    ['--test', '--test-reporter=tap'],
    '# pass 18',
  ],
])(
  'one suite passes under %s, on each kind of application',
  async (_, file, text, command, result) => {
    project.write(file, text);
    expect(await project.node(...command, file)).toContain(result);
  },
);
