// One load of GitHub's description in a fresh process, which imports only its own contender.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';

const loaders = {
  'JSON.parse': async () => (text) => JSON.parse(text).servers[0].url.concat('/repos/o/r'),
  async pathto() {
    const { createApp, parseDescription } = await import('../../dist/index.js');
    return async (text) => createApp(await parseDescription(text)).repos('o', 'r').uri;
  },
  async 'swagger-client'() {
    const { default: Swagger } = await import('swagger-client');
    return async (text) => {
      const { spec } = await Swagger.resolve({ spec: JSON.parse(text) });
      return Swagger.buildRequest({
        spec,
        operationId: 'repos_get',
        parameters: { owner: 'o', repo: 'r' },
      }).url;
    };
  },
  async 'openapi-client-axios'() {
    const { OpenAPIClientAxios } = await import('openapi-client-axios');
    return async (text) => {
      const api = new OpenAPIClientAxios({ definition: JSON.parse(text) });
      await api.init();
      return api.getRequestConfigForOperation('repos/get', [{ owner: 'o', repo: 'r' }]).url;
    };
  },
};

const [name, file] = process.argv.slice(2);
const load = await loaders[name]();
const before = process.memoryUsage.rss();
const text = readFileSync(file, 'utf8');
const start = performance.now();
const uri = await load(text);
const ms = performance.now() - start;
assert.equal(uri, 'https://api.github.com/repos/o/r');
process.send({ ms, megabytes: (process.resourceUsage().maxRSS * 1024 - before) / 1e6 });
