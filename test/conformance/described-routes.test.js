import { createApp, discover, formatDescription, parseDescription } from 'pathto';
import { describe, expect, test } from 'vitest';
import { serve } from '../support/servers.js';
import { bytes, json, text } from './data.js';

describe.each(['with-base', 'paths-only'])('the Ruby server, %s', (name) => {
  const file = (extension) => `described_routes/${name}.${extension}`;

  test.each(['json', 'yaml', 'xml'])(
    'its %s gives the recorded JSON, XML and table',
    async (extension) => {
      const templates = await parseDescription(bytes(file(extension)));
      expect(templates.all()).toHaveLength(27);
      expect(JSON.parse(await formatDescription(templates, 'json'))).toEqual(json(file('json')));
      expect(await formatDescription(templates, 'text')).toBe(text(file('text')));
      expect((await formatDescription(templates, 'xml')).trim()).toBe(text(file('xml')).trim());
    },
  );

  test('its table reads back', async () => {
    expect(String(await parseDescription(bytes(file('text'))))).toBe(text(file('text')));
  });
});

const recorded = json('described_routes/link-headers.json');

test.each(Object.keys(recorded))('a replay of the server is discovered from %s', async (path) => {
  const server = await serve(({ url, origin }) => {
    const local = (content) => content.replaceAll('http://www.example.com', origin);
    if (!url.startsWith('/described_routes')) return { headers: { link: local(recorded[url]) } };
    const rel = url === '/described_routes' ? 'self' : 'index';
    return {
      headers: { link: `<${origin}/described_routes>; rel="${rel}"; meta="ResourceTemplates"` },
      body: rel === 'self' ? local(text('described_routes/with-base.json')) : '',
    };
  });
  const app = await discover(server.origin + path);
  expect(app.users['dojo'].articles.recent.uri).toBe(`${server.origin}/users/dojo/articles/recent`);
  expect(app.pages(1).toggleVisibility({ format: 'json' }).path).toBe(
    '/pages/1/toggle_visibility.json',
  );
  expect(server.requests).toHaveLength(path === '/' ? 2 : 3);
});

test('a description that a person wrote', async () => {
  const app = createApp(await parseDescription(bytes('described_routes/delicious.yaml')));
  expect(app.posts({ tag: 'ruby' }).recent({ count: 5 }).uri).toBe(
    'https://api.del.icio.us/v1/posts/recent?tag=ruby&count=5',
  );
});
