import { readLinks } from 'pathto';
import { expect, test } from 'vitest';
import { redirect, serve } from '../support/servers.js';

const read = (link) => readLinks({ url: 'http://h/x/y', headers: new Headers({ link }) });
const good = { uri: 'http://h/d', rel: 'describedby' };

test.each([
  [
    '<z?a=1,2>; REL="Next  prev"; Title="a, \\"b\\"; c"',
    ['next', 'prev'].map((rel) => ({ uri: 'http://h/x/z?a=1,2', rel, title: 'a, "b"; c' })),
  ],
  [
    "</d>; title*=UTF-8'de'n%C3%A4chstes; rel=describedby; title=plain",
    [{ ...good, title: 'nächstes' }],
  ],
  ['</d>; rel="describedby"; rel="other"', [good]],
  ['</d>;rel = describedby ; anchor="#a"', [{ ...good, anchor: 'http://h/x/y#a' }]],
  ['</d>; crossorigin; rel=describedby', [{ ...good, crossorigin: '' }]],
  ['<>; rel="https://H/Rel"', [{ uri: 'http://h/x/y', rel: 'https://H/Rel' }]],
  [Buffer.from('</é>; rel=a').toString('latin1'), [{ uri: 'http://h/%C3%A9', rel: 'a' }]],
  ['', []],
])('%s', (header, links) => expect(read(header)).toEqual(links));

test.each([
  '</a.css>; rel=preload; crossorigin',
  '',
  'garbage',
  '</unclosed; rel=x',
  '</a> junk; rel=x',
  '</a>; title="unclosed',
  '</a>; title*=broken',
  "</a>; title*=UTF-8''%E0",
  '</a>; rel=; =x;;',
  '</a>; rel=x; uri=y; __proto__=z; constructor=w',
  '<http://[bad>; rel=x',
  '</no-rel>',
])('the entry %j hides no good link', (bad) => {
  expect(read(`${bad}, </d>; rel="describedby"`)).toContainEqual(good);
  expect(read(`</d>; rel="describedby", ${bad}`)).toContainEqual(good);
});

async function pagesOf(routes, options) {
  const server = await serve(routes);
  const bodies = [];
  for await (const page of server.at('/1').$pages(options)) bodies.push(await page.json());
  return [bodies, server.lines()];
}

const page = (json, link) => ({ json, headers: link && { link } });

test('$pages follows rel="next" about this resource', async () => {
  const routes = {
    '/1': page(1, ['</9>; rel=next; anchor="/other"', '</2?n=2>; rel="next last"']),
    '/2': page(2),
  };
  expect(await pagesOf(routes, { searchParams: { n: 2 } })).toEqual([
    [1, 2],
    ['GET /1?n=2', 'GET /2?n=2'],
  ]);
});

test.each([
  ['a link', page(2, '</1#again>; rel=next')],
  ['a redirect', page(2, '</3>; rel=next')],
])('$pages stops at a loop through %s', async (_, second) => {
  const [bodies] = await pagesOf({
    '/1': page(1, '</2>; rel=next'),
    '/2': second,
    '/3': redirect(302, '/1'),
  });
  expect(bodies).toEqual([1, 2]);
});
