import {
  discover,
  PathToError,
  parseDescription,
  readDescription,
  readLinks,
  UriTemplate,
} from 'pathto';
import { expect, test } from 'vitest';

// In quadratic time, each of these would outlast the test by minutes.
const long = 1_000_000;

test.each([
  ['/{a}{b}{c}{d}/x', `/${'a'.repeat(long)}`],
  ['/{a}-{b}-{c}.x', `/${'a-'.repeat(long / 2)}`],
  ['/{+a}/{+b}/{+c}/x', '/a'.repeat(long / 2)],
  ['{/a*}{/b*}{.c*}/x', '/a.a'.repeat(long / 4)],
  ['/x{?a,b}', `/x?${'a=1&'.repeat(long / 4)}c=1`],
])('a long near miss of %s', (pattern, url) => {
  expect(new UriTemplate(pattern).extract(url)).toBeUndefined();
  expect(
    readDescription([{ path_template: pattern }]).match(`${url}/y`.replace('/x?', '/y?')),
  ).toBeUndefined();
});

test.each([' ', '/', '<', '"', ';', ',', '{', '(', 'a', '; a="', '<a>; rel=a ', '- ', 'a /'])(
  'a long run of %j',
  async (piece) => {
    const run = piece.repeat(long / piece.length / 4);
    expect(
      readLinks({ url: 'http://h/', headers: { get: () => `</a>; rel=a; ${run}` } })[0].rel,
    ).toBe('a');
    for (const text of [`${run}!`, `a GET /a a#b\n${run}!`, `a a GET /a\n${run}!`])
      await parseDescription(text).catch((error) => expect(error).toBeInstanceOf(PathToError));
  },
);

test.each([
  '<',
  '<a ',
  '<a b="',
  '<!--',
  '<script>',
  '{',
  '"',
  '\\',
  '/*',
  'url:',
  '{openapi:"3.0",',
  '{openapi:"3.0",a:{',
  '"{url',
  '&',
  ' ',
  'a\n',
])('a docs page with a long run of %j', async (piece) => {
  const run = piece.repeat(long / piece.length / 2);
  for (const page of [
    run,
    `<script>url ${run}${'}'.repeat(long / 8)}`,
    `<a data-config="url ${run}`,
  ]) {
    const fetch = () => new Response(`<html><div id=swagger-ui>${page}`);
    await discover('http://h/', { fetch, probe: false }).catch((error) =>
      expect(error).toBeInstanceOf(PathToError),
    );
  }
});
