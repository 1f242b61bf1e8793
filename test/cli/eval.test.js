import { expect, test } from 'vitest';
import { pathto } from '../support/cli.js';
import { serve } from '../support/servers.js';

async function run(code) {
  const { origin, lines } = await serve(({ url }) =>
    url === '/gone' ? { status: 404 } : { body: url },
  );
  const env = { ...process.env, NODE_OPTIONS: '--expose-gc' };
  return { ...(await pathto(['repl', origin, '--open', '-e', code], { env })), sent: lines() };
}

test.each([
  ['const id = 7; app.orders(id).get()', '/orders/7', ['GET /orders/7']],
  ['const a = await app.a.post().text()\na + ";" // last;', '/a;\n', ['POST /a']],
  ['for (const id of [1, 2]) await app(id).put(); "done";;', 'done\n', ['PUT /1', 'PUT /2']],
  ['try { await app.gone.get() } catch (error) { error.response.status }', '404\n', ['GET /gone']],
  ['if (1 > 2) "a"; else "b"', 'b\n', []],
  ['function twice(n) { return n * 2n } twice(2n ** 60n)', '2305843009213693952\n', []],
  ["/* first */ { a: 1 }; // it's an object", '{\n  "a": 1\n}\n', []],
  ['const a = 1; ({ a })', '{\n  "a": 1\n}\n', []],
  ['const a = 1; null', 'null\n', []],
  ['const fetch = 1, Response = 2; app.a.get()', '/a', ['GET /a']],
  ['const { sep } = await import("node:path/posix"); sep + "import()"', '/import()\n', []],
  ['const id = 1; app.import(id).get()', '/import/1', ['GET /import/1']],
  ['await new Promise((done) => setTimeout(() => done(gc()), 20)); gc(); 1', '1\n', []],
  ['const response = await app.a.get();', '', ['GET /a']],
  ['// nothing', '', []],
])('-e %j prints %j', async (code, stdout, sent) => {
  expect(await run(code)).toEqual({ code: 0, stdout, stderr: '', sent });
});

test.each([
  [
    'await app.a.post();\nconst b = ;',
    /syntax error.*Unexpected token ';'\n {2}const b = ;\n {12}\^\n$/,
    [],
  ],
  ['await app.a.post(); app.b.get(', /syntax error.*ends too soon/, []],
  ['await app.a.post(); return 1', /Illegal return/, []],
  ['JSON.parse(await app.a.post().text())', /^pathto: Unexpected token/, ['POST /a']],
  ['await app.a.post(); JSON.parse("/")', /^pathto: Unexpected token/, ['POST /a']],
  ['1; app.gone.get()', /^pathto: .*404/, ['GET /gone']],
  ['1; Promise.reject(new Error("no"))', /^pathto: no\n$/, []],
])('-e %j fails, and runs nothing twice', async (code, error, sent) => {
  expect(await run(code)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(error),
    sent,
  });
});
