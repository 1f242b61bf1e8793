import { TemplateError, UriTemplate } from 'pathto';
import { expect, test } from 'vitest';
import { json } from './data.js';

const casesOf = ({ variables, testcases }) =>
  testcases.map(([pattern, expected]) => ({ pattern, expected, variables }));

const rfc = ['spec-examples', 'spec-examples-by-section', 'extended-tests', 'negative-tests']
  .flatMap((name) => Object.values(json(`rfc6570/${name}.json`)))
  .flatMap(casesOf);
const valid = rfc.filter(({ expected }) => expected !== false);
const draft = casesOf(json('draft-templates.json'));

function check({ pattern, expected, variables }, syntax) {
  const expand = () => new UriTemplate(pattern, { syntax }).expand(variables);
  if (expected === false) expect(expand).toThrow(TemplateError);
  else expect([expected].flat()).toContain(expand());
}

test('the suites are whole', () => expect([rfc.length, draft.length]).toEqual([270, 33]));
test.each(rfc)('RFC 6570: $pattern', (example) => check(example, 'rfc6570'));
test.each(draft)('draft-03: $pattern', (example) => check(example, 'draft'));
test.each(valid)('RFC 6570 under the draft syntax: $pattern', (example) => check(example, 'draft'));

test.each([...valid, ...draft.filter(({ expected }) => expected !== false)])(
  'extract fits the expansion of $pattern',
  ({ pattern, variables }) => {
    const template = new UriTemplate(pattern, { syntax: 'draft' });
    expect(template.extract(template.expand(variables))).toBeDefined();
  },
);
