import { build } from 'esbuild';
import express from 'express';
import { describeRoutes } from 'pathto/express';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { onSocket } from '../server/blogs.js';
import { launchChromium } from './chromium.js';

let browser;
let bundle;

beforeAll(async () => {
  const stdin = {
    contents: "import * as pathto from 'pathto'; globalThis.pathto = pathto;",
    resolveDir: '.',
  };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: '/',
    write: false,
  });
  bundle = new Map(outputFiles.map(({ path, text }) => [path, text]));
  browser = await launchChromium();
  return () => browser.close();
});

/** A blog that also serves the page. */
function startSite(corsHeaders = {}, options = {}) {
  const app = express();
  app.use((request, response, next) => {
    response.set(corsHeaders);
    if (request.method === 'OPTIONS') return response.end();
    if (request.path === '/page')
      return response.send('<!doctype html><script type="module" src="/stdin.js"></script>');
    return bundle.has(request.path) ? response.type('js').send(bundle.get(request.path)) : next();
  });
  describeRoutes(app, options);
  app.get('/users/:id', (request, response) => response.json({ cookie: request.headers.cookie }));
  app.get('/users/:id/articles/recent', ({ params }, response) =>
    response.json([`By ${params.id}`]),
  );
  app.put('/users/:id/articles/:n', express.json(), ({ body }, response) =>
    response.status(body.title ? 200 : 422).json(body),
  );
  app.post('/login', (_, response) => response.cookie('session', 1).redirect('/users/dojo'));
  return onSocket(app);
}

async function open(origin) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(`${origin}/page`);
  return page;
}

async function useBlog(url) {
  const requests = [];
  const middleware = [(request, next) => requests.push(request.method) && next(request)];
  const { articles } = (await pathto.discover(url, { middleware })).users['dojo'];
  return [
    requests.join(),
    await articles.recent.get().json(),
    await articles(1)
      .put({ json: { title: 'Hi' } })
      .json(),
    await articles(1)
      .put({ json: {} })
      .catch((error) => [error.name, error.status]),
  ];
}

const used = ['HEAD,HEAD,GET', ['By dojo'], { title: 'Hi' }, ['HTTPError', 422]];
const cors = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'PUT',
  'access-control-allow-headers': 'content-type',
};

test('a page discovers its own origin by a relative URL', async () => {
  const page = await open(await startSite());
  expect(await page.evaluate(useBlog, '/users/dojo')).toEqual(used);
});

test('cookies and redirects are the browser’s, and YAML loads on demand', async () => {
  const page = await open(await startSite());
  const result = await page.evaluate(async () => {
    const app = await pathto.discover('/', { descriptionUrl: '/described_routes.yaml' });
    return app.login.post().json();
  });
  expect(result).toEqual({ cookie: 'session=1' });
});

test('a page discovers another origin', async () => {
  const api = await startSite({ ...cors, 'access-control-expose-headers': 'Link' });
  const page = await open(await startSite());
  expect(await page.evaluate(useBlog, `${api}/users/dojo`)).toEqual(used);
});

test('without the Link header exposed, the error says what CORS needs', async () => {
  const api = await startSite(cors, { path: '/meta' });
  const page = await open(await startSite());
  await expect(page.evaluate(useBlog, `${api}/users/dojo`)).rejects.toThrow(
    'Access-Control-Expose-Headers',
  );
});
