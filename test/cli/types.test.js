import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { API, TypeFormatFlags } from 'typescript/sync';
import { expect, onTestFinished, test } from 'vitest';
import { blogData } from '../support/blog.js';
import { compile, folderWith, typesOf } from '../support/cli.js';
import { jsonOf, openApi, query } from '../support/openapi.js';

/** Compiles a program against a description's types. Each wrong line must be an error. */
async function check(description, right, wrong = [], flags = ['--noUncheckedIndexedAccess']) {
  const program = [
    "import { discover } from 'pathto';",
    "import type * as Types from './api.js';",
    "const app = await discover<Types.Api>('http://h');",
    'type Same<A, B> = [A, B] extends [B, A] ? true : false;',
    right,
    ...wrong.map((line) => `// @ts-expect-error\n${line};`),
  ];
  const broken =
    JSON.stringify(description).match(/#\/broken|#\/components\/schemas\/Nowhere/g) ?? [];
  return compile(
    { 'api.d.ts': await typesOf(description, broken), 'main.ts': program.join('\n') },
    ...flags,
  );
}

test('the blog', async () => {
  const right = `
    app.users('dojo').articles.recent.uri satisfies string;
    await app.users('dojo', { format: 'json', page: 2 }).articles(1).put({ json: {}, timeout: 5 }).json<string>();
    await app.users({ user_id: 0 }).$with({ cookies: true }).profile.get({ searchParams: { x: 1 } });
    await app({ format: 'json' }).userArticle('dojo')({ article_id: 1 }).delete();
    await app.user_articles('dojo', 1).get();
    await app.user.articles('dojo').$child('recent').head();
    await app.users['dojo']?.articles.post();
    await app.$child('login').options();
    await app.$match<Types.UserNode>('/users/1')?.profile.get();
    (await app.users).$template.name;
    for await (const page of app.users.$pages()) app.$templates.match(page.url);`;
  const wrong = [
    "app.users('dojo').artcles",
    'app.usres',
    'app.users.delete()',
    'app.login.get()',
    'app.user.get()',
    "app.user_article('dojo').delete()",
    'app.user_article({ article_id: 1 }).uri.length',
    "app.users('dojo', 'json')",
    'app.users(undefined)',
    "app.users({ fromat: 'json' })",
    "app.users('dojo').$child('nope')",
    'app.users.get({ json: 1 })',
  ];
  expect(await check(blogData, right, wrong)).toBe('');
});

test('the bracket form', async () => {
  const right =
    "await app.users['dojo'].articles[1].get(); await app.user_article['dojo']['1'].get();";
  expect(await check(blogData, right, ["app.users['dojo'].artcles"], [])).toBe('');
});

test('wrong code is reported as such', async () => {
  expect(await check(blogData, "app.users('dojo').artcles;")).toContain("Did you mean 'articles'?");
});

test('route lists', async () => {
  const paths = [
    '/a/{id}',
    '/a/{parent}/b/{id}',
    '/c/{base}...{head}',
    '/c/get',
    '/n',
    '/n/',
    '/{default}/name',
  ];
  const right = `
    await app.a(1).b({ id: 2 }).get();
    await app.c('x', 'y').get();
    await app.c.$child('{base}...{head}')({ base: 1, head: 2 }).get();
    await app.c.$child('get').get();
    await app.n.$child('/').get();
    await app('tenant').name.get();`;
  const description = openApi(Object.fromEntries(paths.map((path) => [path, { get: {} }])));
  expect(await check(description, right, ['app.a.get()', "app.c('x').get()", 'app.c.get()'])).toBe(
    '',
  );
});

const json = (schema) => ({ content: { 'application/json': { schema } } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

test('operations', async () => {
  const schemas = {
    Pet: object(
      {
        id: { ...integer, readOnly: true },
        name: string,
        pin: { ...string, writeOnly: true },
        owner: ref('Owner'),
      },
      ['id', 'name', 'pin'],
    ),
    Owner: object({ pets: { type: 'array', items: ref('Pet') } }),
  };
  const parameters = [
    { name: 'limit', in: 'query', schema: integer },
    { name: 'f[s]', in: 'query', schema: { type: 'array', items: { enum: ['a', 'b'] } } },
  ];
  const pets = {
    get: {
      parameters,
      responses: { 200: { $ref: '#/components/responses/list' }, 404: json(string) },
    },
    post: {
      requestBody: { required: true, ...json(ref('Pet')) },
      responses: { 201: json(ref('Pet')), 204: {} },
    },
    put: { requestBody: { $ref: '#/broken' } },
  };
  const components = { schemas, responses: { list: json({ type: 'array', items: ref('Pet') }) } };
  const right = `
    const list = await app.pets({ limit: 1, 'f[s]': ['a'] }).get({ searchParams: { limit: 2 } }).json();
    list[0]?.owner?.pets[0]?.id satisfies number | undefined;
    const made = await app.pets.post({ json: { name: 'Rex', pin: '1', owner: { pets: [{ name: 'a', pin: '2' }] } } }).json();
    true satisfies Same<typeof made, Types.Pet | undefined>;
    await app.pets.post({ body: new FormData() });
    await app.pets.put({ json: 1 });
    app.pets({ 'f[s]': ['a'] as const });`;
  const wrong = [
    "app.pets({ limit: 'x' })",
    "app.pets({ 'f[s]': ['c'] })",
    'app.pets.get({ searchParams: { limt: 1 } })',
    'app.pets.post()',
    'app.pets.post({ json: undefined })',
    "app.pets.post({ json: { pin: '1' } })",
    "app.pets.post({ json: { name: 'a', pin: '1', nmae: 'b' } })",
    'const count: number = await app.pets.get().json()',
    'made?.pin satisfies string',
  ];
  expect(await check(openApi({ '/pets': pets }, { components }), right, wrong)).toBe('');
});

test('searchParams takes only what it writes as declared', async () => {
  const ids = {
    name: 'ids',
    in: 'query',
    explode: false,
    schema: { type: 'array', items: integer },
  };
  const description = openApi({
    '/a': { get: { parameters: [ids, { name: 'n', in: 'query', schema: integer }] } },
  });
  const right = 'app.a({ ids: [1] }).get({ searchParams: { n: 1 } });';
  expect(await check(description, right, ['app.a.get({ searchParams: { ids: [1] } })'])).toBe('');
});

test('Swagger', async () => {
  const parameters = [
    { name: 'n', in: 'query', type: 'integer' },
    { name: 'b', in: 'body', required: true, schema: { $ref: '#/definitions/A' } },
  ];
  const description = {
    swagger: '2.0',
    paths: {
      '/a': {
        post: { parameters, responses: { 200: { schema: { ...string, 'x-nullable': true } } } },
      },
    },
    definitions: { A: object({ x: integer }) },
  };
  const right =
    'const result = await app.a({ n: 1 }).post({ json: { x: 1 } }).json(); true satisfies Same<typeof result, string | null>;';
  expect(await check(description, right, ["app.a({ n: '1' })", 'app.a.post({ json: {} })'])).toBe(
    '',
  );
});

test('schemas', async () => {
  const cases = {
    Choice: [{ enum: ['a', 1, null] }, "'a' | 1 | null"],
    Fixed: [{ const: true }, 'true'],
    Nullable: [{ ...ref('Fixed'), nullable: true }, 'true | null'],
    Several: [{ type: ['string', 'null'] }, 'string | null'],
    Both: [
      { allOf: [object({ a: string }), { anyOf: [object({ b: string }), object({ c: string })] }] },
      '{ a: string } & ({ b: string } | { c: string })',
    ],
    List: [{ items: { oneOf: [string, integer] } }, '(string | number)[]'],
    Counts: [{ additionalProperties: integer }, 'Record<string, number>'],
    Tree: [
      { oneOf: [string, { type: 'object', additionalProperties: ref('Tree') }] },
      'string | { [key: string]: Types.Tree }',
    ],
    Cat: [{ allOf: [ref('Animal'), object({ purrs: string })] }, '{ kind: string; purrs: string }'],
    Animal: [{ ...object({ kind: string }), oneOf: [ref('Cat')] }, 'Types.Cat'],
    Named: [{ allOf: [object({ a: string }, []), { required: ['a'] }] }, '{ a: string }'],
    Itself: [{ oneOf: [ref('Itself'), string] }, 'unknown'],
    Loop: [ref('Loop'), 'unknown'],
    Broken: [ref('Nowhere'), 'unknown'],
  };
  const names = Object.keys(cases);
  const schemas = Object.fromEntries(names.map((name) => [name, cases[name][0]]));
  const get = {
    responses: {
      200: json({ properties: Object.fromEntries(names.map((name) => [name, ref(name)])) }),
    },
  };
  const right = names
    .map((name) => `true satisfies Same<Types.${name}, ${cases[name][1]}>;`)
    .join('\n');
  expect(await check(openApi({ '/a': { get } }, { components: { schemas } }), right)).toBe('');
});

test('names and descriptions stay text', async () => {
  const text = 'a"\'`\\ */ export const evil: 1; /*\n\u2028 @ts-nocheck';
  const schemas = {
    [text.replaceAll('/', '')]: string,
    Api: string,
    NodeBase: string,
    1: object({ [text]: { enum: [text], description: text } }),
  };
  const all = {
    properties: Object.fromEntries(
      Object.keys(schemas).map((name, index) => [`p${index}`, ref(encodeURIComponent(name))]),
    ),
  };
  const get = {
    operationId: text,
    summary: text,
    parameters: [{ name: text, in: 'query', description: text }],
    responses: { 200: json(all) },
  };
  const description = openApi({ '/a"*/{b c}': { get } }, { components: { schemas } });
  const quoted = JSON.stringify(text);
  const right = `(await app[${quoted}](1, { ${quoted}: 1 }).get().json()).p0?.[${quoted}] satisfies ${quoted} | undefined;`;
  expect(await check(description, right, ['type Evil = typeof Types.evil'])).toBe('');
  expect(await typesOf(description)).toContain('*\\/ export const evil');
});

test('operations are typed each by itself', async () => {
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const object = (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
  });
  const string = { type: 'string' };
  const schemas = {
    Base: object({ kind: string, name: string }),
    Pet: {
      allOf: [ref('Base')],
      oneOf: [ref('Cat'), ref('Dog')],
      discriminator: { propertyName: 'kind', mapping: { cat: '#/components/schemas/Cat' } },
    },
    Cat: { allOf: [ref('Pet'), object({ lives: { type: 'integer' } })] },
    Dog: { allOf: [ref('Pet'), object({ bark: string })] },
    Note: object({ extra: { type: 'object' } }),
  };
  const upload = {
    content: {
      'multipart/form-data': { schema: object({ file: { type: 'string', format: 'binary' } }) },
    },
    required: true,
  };
  const description = openApi(
    {
      '/pets': {
        get: {
          operationId: 'listPets',
          parameters: [query('id', { type: 'integer', format: 'int64' })],
          responses: { 200: jsonOf(ref('Pet')), 404: jsonOf(object({ why: string })) },
        },
        delete: { parameters: [query('id', string)] },
        post: { requestBody: upload },
        put: { requestBody: jsonOf(ref('Note')) },
      },
      '/pets/{id}': { delete: { parameters: [query('id', { type: 'boolean' })] } },
      '/notes': {
        get: {
          responses: {
            200: jsonOf(object({ next: string, data: { type: 'array', items: ref('Note') } })),
          },
        },
      },
      '/logs/$links': { get: {} },
      '/logs': {
        get: {
          responses: {
            200: jsonOf(object({ next: string, data: { type: 'array', items: ref('Note') } })),
          },
        },
      },
    },
    { components: { schemas } },
  );
  const main = `
    import { createApp } from 'pathto';
    import type { Api, Cat } from './api.js';
    const app = createApp<Api>({});
    const pet = await app.listPets({ id: 1n }).get().json();
    if (pet.kind === 'cat') pet.lives satisfies number;
    if (pet.kind === 'Dog') pet.bark satisfies string;
    ({}) as Cat satisfies { name: string };
    (await app.pets.get({ expectedStatus: 404 }).json()).why satisfies string;
    (await app.pets.get({ expectedStatus: 200 }).json()).name satisfies string;
    for await (const note of app.notes.$items()) note.extra satisfies object;
    for await (const page of app.notes.$pages({ nextPage: (body) => body.next })) (await page.json()).data satisfies unknown[];
    for await (const size of app.notes.$items({ items: (body) => [body.data.length] })) size satisfies number;
    (await app.notes.$follow('a').$follow('b').get().json<string>()) satisfies string;
    app.pets.$at('x').post();
    app.logs.$links.get();
    app.pets.delete({ searchParams: { id: 'a' } });
    app.pets(1, { id: true }).delete();
    app.pets.post({ form: { file: new Blob() } });
    interface Extra { a: number }
    app.pets.put({ json: { extra: {} as Extra } });
    // @ts-expect-error
    app.pets.delete({ searchParams: { id: 1 } });
    // @ts-expect-error
    app.pets.post({ form: { file: 'text' } });
    // @ts-expect-error
    app.pets.post({ json: {} });
    // @ts-expect-error
    app.pets.delete({ json: {} });
    // @ts-expect-error
    (await app.pets.get({ expectedStatus: [200, 404] }).json()).name;
    // @ts-expect-error
    (await app.pets.get({ expectedStatus: 500 }).json()).name;`;
  expect(await compile({ 'api.d.ts': await typesOf(description), 'main.ts': main })).toBe('');
});

test('searches and streams', async () => {
  const object = (name) => ({
    type: 'object',
    required: [name],
    properties: { [name]: { type: 'string' } },
  });
  const answering = (content) => ({ responses: { 200: { content } } });
  const listOf = (name) =>
    answering({
      'application/json': {
        schema: { properties: { rows: { type: 'array', items: object(name) } } },
      },
    });
  const requestBody = { content: { 'application/json': { schema: object('q') } } };
  const paths = {
    '/orders': { get: listOf('listed'), post: { requestBody, ...listOf('found') } },
    '/log': { get: answering({ 'application/jsonl': { itemSchema: object('line') } }) },
    '/chat': {
      post: { requestBody, ...answering({ 'text/event-stream': { schema: object('delta') } }) },
    },
    '/ticks': {
      get: answering({
        'text/event-stream': {
          itemSchema: { required: ['event'], properties: { event: { const: 'tick' } } },
        },
      }),
    },
  };
  const right = `
    (await app.orders.$items().take(2).toArray()) satisfies { listed: string }[];
    (await app.orders.$items({ json: { q: 'a' } }).toArray()) satisfies { found: string }[];
    for await (const { line } of app.log.$items()) line satisfies string;
    for await (const { data } of app.chat.$items({ json: { q: 'a' } })) data satisfies string;
    for await (const tick of app.ticks.$items()) tick satisfies { event: 'tick'; data: string };
    (await app.orders.$pages().toArray())[0]?.status satisfies number | undefined;`;
  const wrong = [
    'app.orders.$items({ json: { q: 1 } })',
    '(await app.log.$items().toArray())[0]?.nope',
  ];
  expect(await check({ openapi: '3.2.0', paths }, right, wrong)).toBe('');
});

test('a schema has the name that format 2 gave it, whatever words the file itself uses', async () => {
  const wordsOf = (text) => new Set(text.replace(/\/[/*].*/g, '').match(/\b[A-Z][a-zA-Z]+\b/g));
  const headOf = (text) => text.slice(0, text.indexOf('export type Api') + 15);
  const taken = wordsOf(headOf(readFileSync('test/formats/version-2/api.d.ts', 'utf8')));
  const names = [...new Set([...taken, ...wordsOf(headOf(await typesOf(blogData))), 'Own'])];
  const each = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
  const get = { responses: { 200: json(object(each(ref))) } };
  const schemas = each((name) => ({ const: name }));
  const right = names
    .map((name) => `'${name}' satisfies Types.${name}${taken.has(name) ? '_2' : ''};`)
    .join('\n');
  expect(names).toContain('Items');
  expect(await check(openApi({ '/a': { get } }, { components: { schemas } }), right)).toBe('');
});

const shop = openApi(
  {
    '/orders': {
      get: {
        parameters: [query('page', integer)],
        responses: {
          200: json(object({ total: integer })),
          202: json(object({ job: string })),
          404: json(object({ missing: string })),
          410: { description: 'Gone' },
          '4XX': json(object({ blame: string })),
          default: json(object({ trace: string })),
        },
      },
      post: {
        requestBody: { required: true, ...json(object({ sku: string })) },
        responses: { 201: json(ref('Order')), 204: {}, 422: json(object({ errors: string })) },
      },
    },
    '/orders/{order_id}': {
      get: { parameters: [query('fields', string)], responses: { default: json(ref('Order')) } },
    },
    '/tags/{tag}': { get: {} },
  },
  { components: { schemas: { Order: object({ id: integer }) } } },
);

// Unlike `Same`, it fails for `any` and `never`.
const exactly = `const exactly = <Wanted>() => <Got>(got: Got, ...none: 0 extends 1 & Got ? [never] : Same<Got, Wanted> extends true ? [] : [never]) => {};`;
const bodyIs = (response, type) =>
  `{ const body = await ${response}.json(); exactly<${type}>()(body); }`;

test('an awaited response is narrowed by its status', async () => {
  const right = `${exactly}
    const made = await app.orders.post({ json: { sku: 'a' }, expectedStatus: [201, 422] });
    ${bodyIs('made', 'Types.Order | { errors: string }')}
    if (made.status === 422) ${bodyIs('made', '{ errors: string }')}
    else ${bodyIs('made', 'Types.Order')}
    if (made.ok) ${bodyIs('made', 'Types.Order')}
    const got = await app.orders.get({ expectedStatus: [200, 403, 503] });
    if (got.status === 403) ${bodyIs('got', '{ blame: string }')}
    if (got.status === 503) ${bodyIs('got', '{ trace: string }')}
    const any = await app.orders.get({ throwHttpErrors: false });
    ${bodyIs('any', '{ total: number } | { job: string }')}
    if (any.status === 202) ${bodyIs('any', '{ job: string }')}
    if (any.status === 404) ${bodyIs('any', '{ missing: string }')}
    if (any.status === 429) ${bodyIs('any', '{ blame: string }')}
    if (any.status === 500) ${bodyIs('any', '{ trace: string }')}
    ${bodyIs('(await app.orders(1).get())', 'Types.Order')}
    const { id } = await (await app.orders.post({ json: { sku: 'a' } })).json();
    exactly<number>()(id);`;
  const wrong = ['(await made.json()).errors', '(await any.json()).missing'];
  expect(await check(shop, right, wrong)).toBe('');
  expect(
    await check(shop, right, wrong, ['--lib', 'es2022', '--types', 'node', '--skipLibCheck']),
  ).toBe('');
});

test('.json() on the promise goes by expectedStatus', async () => {
  const cases = {
    200: '{ total: number }',
    '[202, 404]': '{ job: string } | { missing: string }',
    403: '{ blame: string }',
    410: 'unknown',
    500: '{ trace: string }',
    'Number(404)': 'unknown',
  };
  const right = Object.entries(cases).map(([status, type]) =>
    bodyIs(`app.orders.get({ expectedStatus: ${status} })`, type),
  );
  const plain = bodyIs('app.orders.get()', '{ total: number } | { job: string }');
  expect(await check(shop, [exactly, plain, ...right].join('\n'))).toBe('');
});

test('what compiles for a plain Response compiles for a typed one', async () => {
  const right = `
    const [plain, expected] = [await app.orders.get(), await app.orders.get({ expectedStatus: [200, 404] })];
    const responses: Response[] = [plain, expected, plain.clone()];
    const promises: import('pathto').ResponsePromise[] = [app.tags(1).get()];
    const promise: Promise<Response> = app.orders.get({ expectedStatus: 404 });
    const own: { mine: 1 } = await plain.json();
    const cast = (await expected.json()) as { mine: 1 };
    const later: Promise<{ mine: 1 }> = app.orders.get().then((response) => response.json());
    if (plain.status === 418 || expected.status === 500 || plain.status === Number('1')) throw 0;
    if (expected.status !== 200 && expected.status !== 404) console.log(expected.statusText);
    if (!plain.ok) (await plain.json()).anything;
    const order = await app.orders.post({ json: { sku: 'a' } });
    if (order.status !== 201 && order.status !== 204) (await order.json()).anything;
    (await (await app.tags(1).get()).json()).anything;
    for (const each of [plain, order, await fetch('')]) (await each.json()).anything;
    for (const each of await Promise.all([app.orders.get(), app.orders(1).get()])) await each.json();
    const params: Parameters<typeof app.orders>[0] = { page: 1 };
    const node: ReturnType<typeof app.tags> = app.tags(1);`;
  expect(await check(shop, right)).toBe('');
});

test('a wrong param or verb is an error that says what is right', async () => {
  const cases = {
    'app.orders({ pagee: 1 })': "'OrdersNode_params'. Did you mean to write 'page'?",
    "app.orders({ order_id: 1, feilds: 'a' })": "Did you mean to write 'fields'?",
    'app.orders({ orderid: 1 })': "Did you mean to write 'order_id'?",
    'app.tags({ tagg: 1 })': "Did you mean to write 'tag'?",
    "app.orders({ page: 'a' })": "Type 'string' is not assignable to type 'number'.",
    'app.orders.delete()': /Type '\$AllowsOnly<"get" \| .*"post">' has no call/,
    'app.tags.get()': "Type '$AllowsNoVerb' has no call",
    'app.order.get()': `Type '$NeedsParam<"order_id">' has no call`,
  };
  const errors = (await check(shop, Object.keys(cases).join(';\n'))).split(/^(?=main)/m);
  expect(errors).toHaveLength(Object.keys(cases).length);
  for (const [index, wanted] of Object.values(cases).entries()) {
    expect(errors[index]).toMatch(wanted);
    expect(errors[index].length).toBeLessThan(260);
  }
});

test('the hover of a verb is one short line', async () => {
  const main = "import type { Api } from './api.js'; declare const app: Api; app.orders.post;";
  const folder = folderWith({ 'api.d.ts': await typesOf(shop), 'main.ts': main });
  const api = new API({ cwd: folder });
  onTestFinished(() => api.close());
  const file = join(folder, 'main.ts');
  const { checker } = api.createProgram([file], { strict: true }).getProject();
  const type = checker.getTypeAtPosition(file, main.indexOf('post'));
  // An editor's hover sets this flag.
  expect(
    checker.typeToString(type, undefined, TypeFormatFlags.UseAliasDefinedOutsideCurrentScope),
  ).toBe(
    '<Status extends number = $2XX>(options: OrdersNode_postOptions<Status>) => Outcome<Status, OrdersNode_postResponses>',
  );
});

test('additionalProperties beside other properties', async () => {
  const withOthers = (schema, additionalProperties) => ({ ...schema, additionalProperties });
  const deep = Array(25)
    .fill()
    .reduce((inner) => withOthers(object({ inner }), integer), string);
  const schemas = {
    Counts: withOthers(object({ total: integer }), integer),
    Scores: withOthers(object({ name: string, note: string }, ['name']), integer),
    Tree: withOthers(object({ size: integer }), ref('Tree')),
    Deep: deep,
  };
  const all = object(Object.fromEntries(Object.keys(schemas).map((name) => [name, ref(name)])));
  const put = { requestBody: json(ref('Scores')), responses: { 200: json(all) } };
  const description = openApi({ '/a': { put } }, { components: { schemas } });
  const right = `${exactly}
    const got = await app.a.put({ json: { name: 'a', chess: 1 } }).json();
    exactly<number>()(got.Counts.other);
    exactly<string>()(got.Scores.name);
    exactly<number | string | undefined>()(got.Scores.chess);
    exactly<Types.Tree | number>()(got.Tree.left);
    app.a.put({ json: got.Scores });`;
  const wrong = [
    "app.a.put({ json: { name: 'a', chess: true } })",
    'app.a.put({ json: { name: 1 } })',
  ];
  expect(await check(description, right, wrong, [])).toBe('');
  expect((await typesOf(description)).length).toBeLessThan(100_000);
});

test('paging, hypermedia and ifMatch are typed', async () => {
  const note = { type: 'object', required: ['id'], properties: { id: { type: 'integer' } } };
  const page = { properties: { data: { type: 'array', items: note }, next: { type: 'string' } } };
  const responses = { 200: jsonOf(page) };
  const description = openApi({
    '/notes': { get: { responses }, put: { responses } },
    '/search': { post: { responses } },
  });
  const main = `
    import { createApp, type Action } from 'pathto';
    import type { Api } from './api.js';
    const app = createApp<Api>({}, { paging: { by: 'offset', total: false } });
    const paging = { by: 'cursor', param: 'at', from: 'next' } as const;
    (await app.notes.$items({ paging, prefetch: 2 }).toArray()) satisfies { id: number }[];
    app.notes.$pages({ paging: { by: 'link', from: (body) => body.next } });
    // @ts-expect-error
    app.notes.$items({ paging: { by: 'link', from: (body) => body.nxet } });
    // @ts-expect-error
    app.notes.$items({ paging: { by: 'page', from: 'next' } });
    // @ts-expect-error
    (await app.notes.$items({ items: 'tags' }).toArray()) satisfies { id: number }[];
    // @ts-expect-error
    (await app.search.$items({ json: {}, stream: true }).toArray()) satisfies { id: number }[];
    // @ts-expect-error
    app.notes.$pages({ stream: true });
    app.notes.put({ ifMatch: await app.notes.get() });
    // @ts-expect-error
    app.notes.get({ ifMatch: '"1"' });
    (await app.notes.$related<string>('tag').toArray()) satisfies string[];
    const [action]: Action[] = await app.$actions();
    (await app.notes.$act(action!, { a: 1 })) satisfies Response;`;
  expect(await compile({ 'api.d.ts': await typesOf(description), 'main.ts': main })).toBe('');
});
