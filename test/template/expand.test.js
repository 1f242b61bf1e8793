import { TemplateError, UriTemplate } from 'pathto';
import { describe, expect, test } from 'vitest';

const expand = (pattern, values, syntax) => new UriTemplate(pattern, { syntax }).expand(values);
const values = {
  city: 'São Paulo',
  dir: '/a b/c',
  none: '',
  tags: ['x', 'y z'],
  box: { w: 1, h: '' },
};

describe('RFC 6570', () => {
  test.each([
    ['{city}', 'S%C3%A3o%20Paulo'],
    ['{city:2,unset,none}', 'S%C3%A3,'],
    ['{+dir}/d', '/a%20b/c/d'],
    ['{#dir,tags}', '#/a%20b/c,x,y%20z'],
    ['f{.tags*}', 'f.x.y%20z'],
    ['{/tags*,dir}', '/x/y%20z/%2Fa%20b%2Fc'],
    ['{;none,box*}', ';none;w=1;h'],
    ['{?tags,none}', '?tags=x,y%20z&none='],
    ['{?tags*}{&box*}', '?tags=x&tags=y%20z&w=1&h='],
    ['{box}', 'w,1,h,'],
    ['{box*}', 'w=1,h='],
    ['/ü{?unset}', '/%C3%BC'],
  ])('%s', (pattern, uri) => expect(expand(pattern, values)).toBe(uri));

  test.each([
    ['/a/{id', "no '}' for the '{' at position 3"],
    ['/a}', "'}' must be percent-encoded at position 2"],
    ['/a b', "' ' must be percent-encoded at position 2"],
    ['/100%', 'position 4'],
    ['/{}', "'' is not a variable name"],
    ['/x/{a-b}', "'a-b' is not a variable name, in the expression at position 3"],
    ['{a:0}', "'a:0'"],
    ['{-prefix|.|a}', "needs { syntax: 'draft' }"],
  ])('%s is refused', (pattern, message) => {
    expect(() => new UriTemplate(pattern)).toThrow(TemplateError);
    expect(() => new UriTemplate(pattern)).toThrow(pattern);
    expect(() => new UriTemplate(pattern)).toThrow(message);
  });
});

describe('the draft syntax', () => {
  test.each([
    ['/r{-prefix|.|city}{-prefix|/|unset}', '/r.S%C3%A3o%20Paulo'],
    ['{-suffix|;|tags}', 'x;y%20z;'],
    ['{-opt|?|none}{-join|&|none,unset,n=5}', '?none=&n=5'],
    ['{-list|+|tags}', 'x+y%20z'],
    ['{-neg|all|unset}{-neg|never|tags}', 'all'],
    ['/{un-set=a%20b}{?tags*}', '/a%20b?tags=x&tags=y%20z'],
  ])('%s', (pattern, uri) => expect(expand(pattern, values, 'draft')).toBe(uri));

  test.each([
    '{-list|,|city}',
    '{-join|&|tags}',
    '{-prefix|/|box}',
    '{-prefix|/|a,b}',
    '{-up|/|a}',
    '{-join|&}',
  ])('%s is refused', (pattern) =>
    expect(() => expand(pattern, values, 'draft')).toThrow(TemplateError),
  );

  test('a name that had to be escaped takes its value under either spelling', () => {
    const template = new UriTemplate('{?f%5Ba%5D}', { syntax: 'draft' });
    expect(template.variables).toEqual(['f[a]']);
    expect(template.expand({ 'f[a]': 1 })).toBe('?f%5Ba%5D=1');
    expect(template.expand({ 'f%5Ba%5D': 1 })).toBe('?f%5Ba%5D=1');
  });
});

describe('values', () => {
  test.each([
    [0, '?v=0'],
    [false, '?v=false'],
    ['', '?v='],
    [2n ** 64n, '?v=18446744073709551616'],
    [new Date(0), '?v=1970-01-01T00%3A00%3A00.000Z'],
    ["!'()*", '?v=%21%27%28%29%2A'],
    ['e\u0301', '?v=e%CC%81'],
    [[1, null, true], '?v=1,true'],
    [new Map([['a', 1]]), '?v=a,1'],
    [null, ''],
    [[], ''],
    [{ a: undefined }, ''],
  ])('%o', (v, uri) => expect(expand('{?v}', { v })).toBe(uri));

  test.each([
    [NaN],
    [Infinity],
    [new Date(NaN)],
    [() => 1],
    [Symbol()],
    [[[1]]],
    [{ a: {} }],
    [new Set()],
    ['\ud800'],
  ])('%o is refused by name', (v) => {
    expect(() => expand('/{v}', { v })).toThrow(TemplateError);
    expect(() => expand('/{v}', { v })).toThrow("'/{v}': the variable 'v'");
  });

  test('only own properties count', () => {
    expect(expand('/{constructor}{toString}{a}', Object.create({ a: 1 }))).toBe('/');
  });

  test('a list goes by position', () => {
    expect(expand('/{a}/{a}{?b,c}', ['x y', 2])).toBe('/x%20y/x%20y?b=2');
    expect(() => expand('/{a}', [1, 2])).toThrow('2 values are too many');
    expect(() => expand('/{a}', 'x')).toThrow(TemplateError);
  });
});
