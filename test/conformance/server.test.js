import { readDescription } from 'pathto';
import { serveDescription } from 'pathto/server';
import { expect, test } from 'vitest';
import { json, text } from './data.js';

const server = serveDescription(readDescription(json('described_routes/with-base.json')), {
  links: ['self', 'up', 'related'],
});
const textAt = async (path) =>
  (await server.respond(new Request(`http://www.example.com${path}`))).text();

test('the table is the recorded one', async () => {
  expect(await textAt('/described_routes')).toBe(text('described_routes/with-base.text'));
});

test('a query pre-fills it', async () => {
  expect(await textAt('/described_routes/user.text?user_id=dojo&format=json')).toMatch(
    /^user .*\/users\/dojo\.json\n/,
  );
});

test.each(Object.entries(json('described_routes/link-headers.json')))(
  'the links of %s are the recorded ones',
  (path, recorded) => {
    // The Ruby server repeats `rel`, where RFC 8288 wants one attribute with both relations.
    expect(server.linkHeader(`http://www.example.com${path}`)).toBe(
      recorded.replace('"; rel="', ' '),
    );
  },
);
