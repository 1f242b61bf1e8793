import { discover } from 'pathto';
import { describe, expect, test, vi } from 'vitest';
import { hasOnlyInnerReferences } from '../../src/formats/inner-references.js';
import { serve } from '../support/servers.js';

const json = (item) => `{"openapi":"3.1.0","x-a":{"$ref":"#/paths"},"paths":{"/pets":{${item}}}}`;
const yaml = (item, before = "x-a: { $ref: '#/paths' }") =>
  `openapi: 3.1.0\n${before}\npaths:\n  /pets:\n    ${item.replaceAll('\n', '\n    ')}\n`;

async function discoverText(text) {
  const { origin } = await serve(({ url }) =>
    url === '/spec' ? { body: text } : { json: { get: { operationId: 'listPets' } } },
  );
  return { origin, app: await discover(origin, { descriptionUrl: '/spec' }) };
}

describe('a $ref into another file is followed, however it is spelled', () => {
  test.each([
    ['JSON', json('"$ref":"pets.json"')],
    ['JSON with a fragment', json('"$ref" \n : "pets.json#"')],
    ['JSON with an escaped $', json('"\\u0024ref":"pets.json"')],
    ['JSON with an escaped r', json('"$\\u0072ef":"pets.json"')],
    ['JSON with an escaped e', json('"$r\\u0065f":"pets.json"')],
    ['JSON with an escaped f', json('"$re\\u0066":"pets.json"')],
    ['JSON with the key twice', json('"$ref":"#/x-a","$ref":"pets.json"')],
    ['plain YAML', yaml('$ref: pets.json')],
    ['single quotes', yaml("'$ref': 'pets.json'")],
    ['a flow map', yaml('{"$ref":pets.json}')],
    ['a comment before the value', yaml("$ref: #'#/x-a'\n  pets.json")],
    ['a name that begins with a no-break space', yaml("$ref: \u00a0'#")],
    ['a tag', yaml('$ref: !!str pets.json')],
    ['a block scalar as the value', yaml('$ref: >-\n  pets.json')],
    ['a block scalar as the key', yaml('? |-\n  $ref\n: pets.json')],
    ['a short escape of $', yaml('"\\x24ref": pets.json')],
    ['a long escape of $', yaml('"\\U00000024ref": pets.json')],
    ['a short escape of a letter', yaml('"$r\\x65f": pets.json')],
    ['a long escape of a letter', yaml('"$r\\U00000065f": pets.json')],
    ['an escaped line break', yaml('? "$r\\\n  ef"\n: pets.json')],
    ['an escaped CRLF', yaml('? "$r\\\r\n  ef"\n: pets.json')],
    ['an alias as the value', yaml('$ref: *file', 'x-a: &file pets.json')],
    ['an alias as the key', yaml('*key : pets.json', "x-a: {&key $ref: '#/paths'}")],
    ['a merge', yaml('<<: *item', 'x-a: &item { $ref: pets.json }')],
  ])('%s', async (_, text) => {
    const { app, origin } = await discoverText(text);
    expect(app.pets.uri).toBe(`${origin}/pets`);
  });
});

describe('a text whose $refs all begin with #', () => {
  test.each([
    ['JSON', json('"$ref" : "#/x-a"')],
    ['JSON with other dollars and escapes', json('"summary":"^a$\\n &amp; $refs \\u00e9"')],
    ['YAML', yaml(`'$ref': "#/x-a"\nsummary: Q&A & **more**`)],
    ['YAML with the value on the next line', yaml("$ref:\n  '#/x-a'")],
  ])('leaves no doubt in %s', (_, text) => {
    expect(hasOnlyInnerReferences(text)).toBe(true);
  });

  test('is not walked by discover', async () => {
    const text = json('"get":{}');
    const data = JSON.parse(text);
    const visit = vi.fn();
    Object.defineProperty(data['x-a'], '$ref', { get: visit, enumerable: true });
    const { parse } = JSON;
    const spy = vi
      .spyOn(JSON, 'parse')
      .mockImplementation((given) => (given === text ? data : parse(given)));
    try {
      const { app, origin } = await discoverText(text);
      expect(app.pets.uri).toBe(`${origin}/pets`);
      expect(spy).toHaveBeenCalledWith(text);
      expect(visit).not.toHaveBeenCalled();
    } finally {
      spy.mockRestore();
    }
  });
});
