import assert from 'node:assert';
import { StdUriTemplate } from '@std-uritemplate/std-uritemplate';
import uriTemplate from 'uri-template';
import uriTemplates from 'uri-templates';
import { parseTemplate } from 'url-template';
import { UriTemplate } from '../../dist/index.js';
import { interleave, report, target, timeCalls } from './measure.js';

const cases = [
  ['a path', '/users/{user}/articles/{id}', (n) => ({ user: `dojo${n}`, id: n })],
  [
    'a query',
    '/search{?q,page,sort,unset}',
    (n) => ({ q: `uri templates ${n}`, page: n, sort: 'new' }),
  ],
  [
    'a non-ASCII mix',
    '/wiki/{title}{/tags*}{?lang}',
    (n) => ({ title: `Größe ${n}`, tags: ['東京', 'b'], lang: 'de' }),
  ],
];

for (const [title, pattern, valuesFor] of cases) {
  const values = Array.from({ length: 256 }, (_, n) => valuesFor(n));
  const [own, a, b, c] = [
    new UriTemplate(pattern),
    uriTemplates(pattern),
    uriTemplate.parse(pattern),
    parseTemplate(pattern),
  ];
  const contenders = {
    pathto: (n) => own.expand(values[n & 255]),
    'uri-templates': (n) => a.fillFromObject(values[n & 255]),
    'uri-template': (n) => b.expand(values[n & 255]),
    'std-uritemplate': (n) => StdUriTemplate.expand(pattern, values[n & 255]),
    'url-template': (n) => c.expand(values[n & 255]),
  };
  for (const expand of Object.values(contenders)) assert.equal(expand(7), contenders.pathto(7));

  const times = await interleave(contenders, 31, timeCalls(30_000));
  const { pathto, ...peers } = times;
  report(`Expand ${title}`, times, 'µs', 'pathto');
  target('times as fast as the fastest peer:', Math.min(...Object.values(peers)) / pathto, {
    atLeast: 1.5,
  });
}
