// One load of GitHub's description in a fresh process, which imports only its own contender.
// Each begins with a Response that holds the bytes, so all decode them and none waits for a network.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';

const loaders = {
  'JSON.parse': async () => async (response) =>
    (await response.json()).servers[0].url.concat('/repos/o/r'),
  async pathto() {
    const { discover } = await import('../../dist/index.js');
    return async (response) => {
      const options = { descriptionUrl: '/openapi.json', fetch: async () => response };
      return (await discover('http://localhost', options)).repos('o', 'r').uri;
    };
  },
  async 'swagger-client'() {
    const { default: Swagger } = await import('swagger-client');
    return async (response) => {
      const { spec } = await Swagger.resolve({ spec: await response.json() });
      return Swagger.buildRequest({
        spec,
        operationId: 'repos_get',
        parameters: { owner: 'o', repo: 'r' },
      }).url;
    };
  },
  async 'openapi-client-axios'() {
    const { OpenAPIClientAxios } = await import('openapi-client-axios');
    return async (response) => {
      const api = new OpenAPIClientAxios({ definition: await response.json() });
      await api.init();
      return api.getRequestConfigForOperation('repos/get', [{ owner: 'o', repo: 'r' }]).url;
    };
  },
};

const [name, file] = process.argv.slice(2);
const load = await loaders[name]();
// Node loads its implementation of fetch on first use, which is no part of any contender.
await new Response('{}').json();
const before = process.memoryUsage.rss();
const response = new Response(readFileSync(file));
const start = performance.now();
const uri = await load(response);
const ms = performance.now() - start;
assert.equal(uri, 'https://api.github.com/repos/o/r');
process.send({ ms, megabytes: (process.resourceUsage().maxRSS * 1024 - before) / 1e6 });
