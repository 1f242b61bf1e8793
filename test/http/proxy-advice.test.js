import { discover, pathTo } from 'pathto';
import { Agent, getGlobalDispatcher, ProxyAgent, setGlobalDispatcher } from 'undici';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { pathto } from '../support/cli.js';
import { closedOrigin, errorOf, serve } from '../support/servers.js';

const proxy = 'http://ann:s3cret@127.0.0.1:1';
const advice = 'is set, but Node ignores it without NODE_USE_ENV_PROXY=1';
const versions = Object.getOwnPropertyDescriptor(process, 'versions');

beforeEach(() => {
  for (const name of Object.keys(process.env))
    if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  Object.defineProperty(process, 'versions', versions);
});

const failing = (code) => () => Promise.reject(new TypeError('fetch failed', { cause: { code } }));
const silent = (_, { signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

/** The message of a request that fails in a stand-in for the global fetch. */
async function messageWith(env, given = {}) {
  const { url = 'https://api.example.com', fetch = failing('ENOTFOUND'), runtime, options } = given;
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  Object.defineProperty(process, 'versions', { value: { node: '24.0.0', ...runtime } });
  vi.stubGlobal('fetch', fetch);
  return (await errorOf(pathTo(url, { retry: 0, ...options }).get())).message;
}

const set = { HTTPS_PROXY: proxy };
const on = { ...set, NODE_USE_ENV_PROXY: '1' };
const http = { url: 'http://api.example.com' };
const late = { fetch: silent, options: { timeout: 5 } };

test.each([
  [set, {}, /\nHTTPS_PROXY is set, .* from Node 22\.21 and 24\.0\.$/],
  [{ https_proxy: proxy }, {}, /https_proxy is set/i],
  [{ HTTP_PROXY: proxy }, {}, 'HTTP_PROXY is set'],
  [{ ...set, HTTP_PROXY: proxy }, http, /HTTP_PROXY is set.*24\.0\.$/],
  [set, http, 'An http address also needs HTTP_PROXY.'],
  [{ ...set, NO_PROXY: 'ample.com,,example.com:80' }, {}, advice],
  [{ ...set, NODE_USE_ENV_PROXY: '0' }, {}, advice],
  [on, { runtime: { node: '22.20.0' } }, 'This is Node 22.20.0.'],
  [on, { runtime: { node: '23.11.0' } }, 'This is Node 23.11.0.'],
  [set, late, advice],
])('with %j and %j, the error says that the proxy is ignored', async (env, given, expected) => {
  const message = await messageWith(env, given);
  expect(message).toMatch(expected);
  expect(message).not.toMatch(/ann|s3cret/);
});

test.each([
  [{}, {}],
  [{ HTTPS_PROXY: '' }, {}],
  [on, {}],
  [on, { runtime: { node: '22.21.0' } }],
  [{ ...set, NODE_OPTIONS: '--no-warnings --use-env-proxy' }, {}],
  [{ ...set, NO_PROXY: '*' }, {}],
  [{ ...set, no_proxy: 'localhost, .Example.com' }, {}],
  [{ ...set, NO_PROXY: 'api.example.com:443' }, {}],
  [set, { runtime: { bun: '1.2.0' } }],
  [set, { runtime: { deno: '2.0.0' } }],
  [set, { runtime: { node: undefined } }],
  [set, { fetch: failing('CERT_HAS_EXPIRED') }],
  [set, { options: { fetch: failing('ENOTFOUND') } }],
  [set, { options: { dispatcher: new Agent() } }],
  [set, { ...late, url: 'https://127.0.0.1' }],
])('with %j, case %#, it says nothing of a proxy', async (env, given) => {
  const message = await messageWith(env, given);
  expect(message).toMatch(/fetch failed for|no answer/);
  expect(message).not.toMatch(/proxy/i);
});

test('nor does it if a proxy is the global dispatcher', async () => {
  const before = getGlobalDispatcher();
  onTestFinished(() => setGlobalDispatcher(before));
  setGlobalDispatcher(new ProxyAgent((await serve()).origin));
  expect(await messageWith(set)).not.toMatch(/proxy/i);
});

test('discovery says it of a server that never answers', async () => {
  vi.stubEnv('HTTPS_PROXY', proxy);
  vi.stubGlobal('fetch', silent);
  const error = await errorOf(discover('https://api.example.com', { timeout: 5 }));
  expect(error.message).toContain(advice);
});

test('discovery and the command say it too', async () => {
  const origin = await closedOrigin();
  vi.stubEnv('HTTP_PROXY', proxy);
  expect((await errorOf(discover(origin, { retry: 0 }))).message).toContain(advice);
  const { stderr } = await pathto(['routes', origin]);
  expect(stderr).toMatch(/Cannot reach .*ECONNREFUSED.*\n.*HTTP_PROXY is set/);
  expect(stderr).not.toContain('s3cret');
});
