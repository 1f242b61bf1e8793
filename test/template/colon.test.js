import { TemplateError, UriTemplate } from 'pathto';
import { expect, test } from 'vitest';

const colon = (pattern) => new UriTemplate(pattern, { syntax: 'colon' });

test.each([
  ['/users/:id(.:format)', '/users/{id}{.format}'],
  ['/x/:id(.:format)?', '/x/{id}{.format}'],
  ['/s(/:q)', '/s{/q}'],
  ['/s{/:q}', '/s{/q}'],
  ['/s/:q?', '/s{/q}'],
  ['/s/:q{.:ext}', '/s/{q}{.ext}'],
  ['/s/:q.:ext?', '/s/{q}{.ext}'],
  ['/f/*path', '/f/{+path}'],
  ['/f/*path(.:format)', '/f/{+path}{.format}'],
  ['/f/:path*', '/f/{+path}'],
  ['/f/*/g/*', '/f/{+wildcard}/g/{+wildcard2}'],
  ['/n/:id(\\d+)', '/n/{id}'],
  ['/n/:id{[0-9]+}', '/n/{id}'],
  ['/n/:id{[0-9]{2,4}}/x', '/n/{id}/x'],
  ['/n/:id((a|[)])\\))?', '/n{/id}'],
  ['/n/:id(.*)', '/n/{id}'],
  ['(/:locale)/a(/:b(/:c))', '{/locale}/a{/b}{/c}'],
  ['/flights/:from-:to', '/flights/{from}-{to}'],
  ['/a/:name::cancel', '/a/{name}:cancel'],
  ['/a/b\\:c', '/a/b:c'],
  ['/a/:"user id"', '/a/{user%20id}'],
  ['/é x/:id{?q}', '/%C3%A9%20x/{id}{?q}'],
  ['http://example.com:8080/:id', 'http://example.com:8080/{id}'],
])('%s is %s', (pattern, equivalent) => expect(colon(pattern).pattern).toBe(equivalent));

test.each([
  ['/a(/page/:n)', 'cannot express the optional group at position 2'],
  ['/a(/:b', 'a group is not closed at position 2'],
  ['/a/:b(\\d+', 'a constraint is not closed at position 5'],
  ['/a)', "')' closes no group at position 2"],
])('%s is refused', (pattern, message) => {
  expect(() => colon(pattern)).toThrow(TemplateError);
  expect(() => colon(pattern)).toThrow(message);
});

test('it expands and joins like any other', () => {
  expect(colon('/u/:café(.:format)').expand({ café: 'a/b' })).toBe('/u/a%2Fb');
  expect(colon('/u/:id').join('posts/:post').join('{?q}').pattern).toBe('/u/{id}/posts/{post}{?q}');
});
