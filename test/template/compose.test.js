import { TemplateError, UriTemplate } from 'pathto';
import { expect, test } from 'vitest';

const draft = (pattern) => new UriTemplate(pattern, { syntax: 'draft' });

test.each([
  ['/posts/{slug}/comments{?page,size}', { slug: 'x', page: 1 }, '/posts/x/comments?page=1{&size}'],
  ['{?a,b}', { b: 2 }, '?b=2{&a}'],
  ['{?a,b}', { a: null }, '{?b}'],
  ['{?a,b}', { a: undefined }, '{?a,b}'],
  ['{/a,b,c,d*}', { b: 2 }, '{/a}/2{/c,d*}'],
  ['/{a}/{b}', { a: '{b}' }, '/%7Bb%7D/{b}'],
  ['/u/{id}{-prefix|.|format}', { format: 'json' }, '/u/{id}.json'],
  ['{-opt|?|a,b}{-join|&|a,b}', { a: 1 }, '?a=1{-opt|&|b}{-join|&|b}'],
])('partial of %s with %o', (pattern, values, rest) => {
  expect(draft(pattern).partial(values).pattern).toBe(rest);
});

test.each(['{a,b}', '{+a,b}', '{#a,b}'])('half of %s cannot be expressed', (pattern) => {
  expect(() => draft(pattern).partial({ a: 1 })).toThrow(TemplateError);
  expect(() => draft(pattern).partial({ a: 1 })).toThrow("with 'b' left open");
});

test.each([
  ['/posts/{slug}/comments{?page,size}', '/posts/x/comments?page=2', { slug: 'x', page: '2' }],
  ['/p{?a,b}', '/p?b=x+y&a=%26', { a: '&', b: 'x y' }],
  ['/p?v=2{&a}', '/p?a=1&v=2', { a: '1' }],
  ['/p?q={q}', '/p?q=a/b', { q: 'a/b' }],
  ['/p?{x,y}', '/p?1,2', { x: '1', y: '2' }],
  ['/p?{name}=1', '/p?a=1', { name: 'a' }],
  ['/p{?list*}', '/p?list=1&list=2', { list: ['1', '2'] }],
  ['/p{?a,map*}', '/p?x=1&a=2', { a: '2', map: { x: '1' } }],
  ['/u/{id}{.format}', '/u/a.b.json', { id: 'a.b', format: 'json' }],
  ['/u/{id}{-prefix|.|format}', '/u/dojo', { id: 'dojo' }],
  ['/f{.ext}', '/f.tar.gz', { ext: 'tar.gz' }],
  ['{/a,b}', '/x', { a: 'x' }],
  ['/f/{+path}/raw', '/f/a/raw/b%2Fc/raw', { path: 'a/raw/b%2Fc' }],
  ['/go/{+url}', '/go/a?b=1', { url: 'a?b=1' }],
  ['/{base}...{head}', '/v1.0...v2', { base: 'v1.0', head: 'v2' }],
  ['/café/{x}', '/caf%c3%a9/ü@', { x: 'ü@' }],
  ['/{x:1}/{x}', '/a/ab', { x: 'ab' }],
  ['/m{;a,b}{#c}', '/m;b;a=1#d/e', { a: '1', b: '', c: 'd/e' }],
  ['/u/{id}', '/u/a/b', undefined],
  ['/u/{id}', '/u/a?x=1', undefined],
  ['/u/{id}', '/u/%E0%A4', undefined],
  ['/p{?a}', '/p?b=1', undefined],
  ['/p?v=2{&a}', '/p?v=3', undefined],
  ['/{x}/{x}', '/a/b', undefined],
  ['/{x:1}', '/ab', undefined],
])('extract by %s from %s', (pattern, uri, values) => {
  expect(draft(pattern).extract(uri)).toEqual(values);
});

test.each([
  ['/xy/', '/z/', '/xy/z/'],
  ['/xy/', '{/z}', '/xy{/z}'],
  ['/xy', 'z', '/xy/z'],
  ['/xy', '{z}', '/xy/{z}'],
  ['/xy', '{.z}', '/xy{.z}'],
  ['/xy/', '{?z}', '/xy/{?z}'],
  ['/x{?a}', 'y{?b}', '/x/y{?a,b}'],
  ['/x{?a}{&c}', 'y{?b}', '/x/y{?a,c,b}'],
  ['/x?a=1', 'y#f?z', '/x/y?a=1#f?z'],
  ['/x?a=1', 'y{?b}', '/x/y?a=1{&b}'],
  ['/x{?a}', 'y?b=1', '/x/y?b=1{&a}'],
  ['http://h', '', 'http://h'],
])('%s joined with %s', (left, right, joined) => {
  expect(new UriTemplate(left).join(right).pattern).toBe(joined);
});

test('concat only appends, and a host cannot be joined on', () => {
  expect(new UriTemplate('/xy/').concat(draft('/{-list|,|z}')).expand({ z: [1, 2] })).toBe(
    '/xy//1,2',
  );
  expect(() => new UriTemplate('/a').join('http://h/b')).toThrow('has a host');
});

test.each([
  ['https://h/{a}', { hasHost: true, hasScheme: true, staticLength: 10 }],
  ['{scheme}://{host}/', { hasHost: true, hasScheme: true, staticLength: 4 }],
  ['//h{/a}', { hasHost: true, hasScheme: false, staticLength: 3 }],
  ['mailto:{to}', { hasHost: false, hasScheme: true, staticLength: 7 }],
  ['/{a}/{b}{?a}', { hasHost: false, hasScheme: false, staticLength: 2, variables: ['a', 'b'] }],
])('what %s says of itself', (pattern, facts) => {
  expect(new UriTemplate(pattern)).toMatchObject(facts);
});
