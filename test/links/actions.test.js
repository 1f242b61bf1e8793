import { RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';
import { site, typed } from './site.js';

const [json, form] = ['application/json', 'application/x-www-form-urlencoded'];

const siren = {
  actions: [
    {
      name: 'add',
      method: 'post',
      href: 'a/lines',
      fields: [
        { name: 'order', type: 'hidden', value: '42' },
        { name: 'code' },
        { name: 'size', type: 'radio', value: [{ value: 'S' }, { value: 'L', selected: true }] },
        { name: 'extras', type: 'checkbox', value: [{ value: 1 }, { value: 2 }] },
      ],
    },
    { name: 'find', href: '/find?q=old&v=1', fields: [{ name: 'q' }] },
    { name: 'cancel', method: 'POST', href: '/cancel' },
    { name: 'upload', method: 'PUT', href: '/file', type: 'multipart/form-data' },
    { name: 'note', method: 'PUT', href: '/note', type: 'text/plain' },
  ],
};
const halForms = {
  _links: { self: { href: '/self' } },
  _templates: {
    default: {
      method: 'put',
      properties: [
        { name: 'name', required: true, value: '' },
        {
          name: 'role',
          options: {
            inline: [{ code: 'a' }, { code: 'b' }],
            valueField: 'code',
            selectedValues: ['a'],
          },
        },
      ],
    },
    remove: { method: 'DELETE', properties: [] },
    tag: {
      method: 'POST',
      target: '/tags/{name}',
      contentType: form,
      properties: [{ name: 'why' }],
    },
  },
};
const redfish = {
  '@odata.id': '/a',
  Actions: {
    '#System.Reset': { target: '/reset', 'ResetType@Redfish.AllowableValues': ['On', 'Off'] },
    '#Service.Test': { target: '/test', '@Redfish.ActionInfo': '/info' },
    '#Service.Lost': { target: '/lost', '@Redfish.ActionInfo': '/nothing' },
    Oem: { Acme: { '#Acme.Beep': { target: '/beep' } } },
  },
};
const info = {
  Parameters: [
    { Name: 'Id', Required: true },
    { Name: 'Kind', AllowableValues: ['A'] },
  ],
};
const payPal = {
  links: [
    { rel: 'capture', href: '/capture', method: 'POST' },
    { rel: 'update', href: '/a', method: 'PATCH' },
    { rel: 'approve', href: '/page', method: 'REDIRECT' },
  ],
};
const openProject = {
  _links: {
    addWatcher: { href: '/watchers', method: 'post', payload: { user: { href: '/users/1' } } },
    addAny: {
      href: '/watchers',
      method: 'post',
      templated: true,
      payload: { user: { href: '/users/{id}' } },
    },
    removeWatcher: { href: '/watchers/{id}', method: 'delete', templated: true },
  },
};
const stac = {
  links: ['GET', 'POST'].map((method) => ({ rel: 'search', href: '/search', method })),
};

const offering = (body, options) =>
  site({ '/a': body, '/info': info, '/find?v=1&q=a%20b': {} }, options);

test('$actions gives what is known of each', async () => {
  const actionsOf = (body) => offering(body).api.a.$actions();
  const [add, find] = await actionsOf(siren);
  expect(add).toEqual({
    name: 'add',
    method: 'POST',
    uri: 'https://h.test/a/lines',
    type: form,
    fields: [
      { name: 'order', required: false, value: '42' },
      { name: 'code', required: false },
      { name: 'size', required: false, value: 'L', options: ['S', 'L'] },
      { name: 'extras', required: false, options: [1, 2] },
    ],
  });
  expect(find).toMatchObject({ method: 'GET', type: undefined });
  const ofRedfish = await actionsOf(redfish);
  expect(ofRedfish.map(({ name }) => name)).toEqual([
    'System.Reset',
    'Service.Test',
    'Service.Lost',
    'Acme.Beep',
  ]);
  expect(ofRedfish[1].fields).toEqual([
    { name: 'Id', required: true },
    { name: 'Kind', required: false, options: ['A'] },
  ]);
  expect((await actionsOf(payPal)).map(({ name }) => name)).toEqual(['capture', 'update']);
});

test.each(
  [
    [
      siren,
      'add',
      { code: 'a&b', extras: [1, 2] },
      'POST /a/lines order=42&code=a%26b&size=L&extras=1&extras=2',
      form,
    ],
    [siren, 'find', { q: 'a b' }, 'GET /find?v=1&q=a%20b'],
    [siren, 'cancel', undefined, 'POST /cancel'],
    [siren, 'note', 'Hi', 'PUT /note Hi', 'text/plain'],
    [halForms, 'default', { name: 'Lee' }, 'PUT /self {"name":"Lee","role":"a"}', json],
    [halForms, 'remove', undefined, 'DELETE /self'],
    [halForms, 'tag', { name: 'a/b', why: 'x' }, 'POST /tags/a%2Fb why=x', form],
    [{ _templates: { make: { method: 'POST' } } }, 'make', { any: 1 }, 'POST /a {"any":1}', json],
    [
      redfish,
      'System.Reset',
      { ResetType: 'On', Other: 1 },
      'POST /reset {"ResetType":"On","Other":1}',
      json,
    ],
    [redfish, '#Acme.Beep', undefined, 'POST /beep {}', json],
    [redfish, 'Service.Lost', { A: 1 }, 'POST /lost {"A":1}', json],
    [payPal, 'update', [{ op: 'remove' }], 'PATCH /a [{"op":"remove"}]', json],
    [openProject, 'addWatcher', undefined, 'POST /watchers {"user":{"href":"/users/1"}}', json],
    [openProject, 'addAny', { id: 'a/b' }, 'POST /watchers {"user":{"href":"/users/a%2Fb"}}', json],
    [openProject, 'removeWatcher', { id: 7 }, 'DELETE /watchers/7'],
    [typed(json, {}, { link: '</go>; rel=go; method=POST' }), 'go', undefined, 'POST /go {}', json],
  ].map(([body, name, values, line, type]) => [line, body, name, values, type]),
)('$act sends %s', async (line, body, name, values, type) => {
  const { api, sent, requests } = offering(body);
  await api.a.$act(name, values);
  expect([sent.at(-1), requests.at(-1).headers.get('content-type')?.split(';')[0]]).toEqual([
    line,
    type,
  ]);
});

test('a multipart action is multipart, also without a file', async () => {
  const { api, requests } = offering(siren);
  await api.a.$act('upload', { title: 'x' });
  expect((await requests[1].formData()).get('title')).toBe('x');
  expect(requests[1].headers.get('content-type')).toContain('multipart/form-data');
});

test.each(
  [
    [siren, 'ad', {}, "Did you mean 'add'?"],
    [{}, 'add', {}, 'It offers none at all'],
    [siren, 'add', { cod: 1 }, "no field 'cod'. Did you mean 'code'?"],
    [siren, 'add', { size: 'M' }, "does not allow 'M' for 'size'"],
    [siren, 'add', { extras: [1, 3] }, "does not allow '3'"],
    [siren, 'add', ['a'], 'takes an object of values'],
    [siren, 'note', { text: 'Hi' }, 'Pass its whole body'],
    [halForms, 'default', { role: 'b', name: undefined }, 'needs a value for name'],
    [halForms, 'remove', { force: true }, 'It has no fields'],
    [redfish, 'System.Reset', { ResetType: 'on' }, "Did you mean 'On'?"],
    [redfish, 'Service.Test', { Kind: 'A' }, 'needs a value for Id'],
    [openProject, 'removeWatcher', {}, "missing the required param 'id'"],
    [openProject, 'addAny', {}, "missing the required param 'id'"],
    [stac, 'search', {}, 'with the option method'],
    [siren, { name: 'add' }, {}, '$act takes the name'],
  ].map(([body, name, values, message]) => [message, body, name, values]),
)('nothing is written if the error is: %s', async (message, body, name, values) => {
  const { api, sent } = offering(body);
  const error = await errorOf(api.a.$act(name, values));
  expect(error).toBeInstanceOf(RouteError);
  expect(error.message).toContain(message);
  expect(sent.filter((line) => !line.startsWith('GET'))).toEqual([]);
});

test('strict: false sends what the fields do not allow', async () => {
  const { api, sent } = offering(halForms);
  await api.a.$act('default', { role: 'z', x: 1 }, { strict: false });
  await api.a.$with({ strict: false }).$act('default', { role: 'z', x: 1 });
  expect([sent[1], sent[3]]).toEqual(Array(2).fill('PUT /self {"role":"z","x":1}'));
});

test('an action is taken from an item, or from $actions, with no further GET', async () => {
  const { api, sent } = offering({ results: [payPal], ...stac });
  const [item] = await api.a.$items().toArray();
  const [, byPost] = await api.a.$actions();
  await api.$act('capture', {}, { from: item });
  await api.$act(byPost, { limit: 1 });
  expect(sent.slice(2)).toEqual(['POST /capture {}', 'POST /search {"limit":1}']);
  await expect(api.a.$act('search', { from: item })).rejects.toThrow('goes after the values');
});

test("the options of a verb are the action's, and it gives what a verb gives", async () => {
  const answer = () => Response.json({ state: 'busy' }, { status: 409 });
  const { api, requests } = site({ '/a': payPal, '/capture': answer });
  const options = { expectedStatus: 409, ifMatch: '"1"', headers: { 'x-a': 'b' } };
  expect(await api.a.$act('capture', {}, options).json()).toEqual({ state: 'busy' });
  expect(requests.map(({ headers }) => [headers.get('x-a'), headers.get('if-match')])).toEqual([
    ['b', null],
    ['b', '"1"'],
  ]);
});

describe('forms are asked for', () => {
  const spring = ({ headers }) =>
    Response.json(
      headers.get('accept').startsWith('application/prs.hal-forms+json') ? halForms : {},
    );

  test('also after a link of plain HAL', async () => {
    const { api } = site({
      '/': typed('application/hal+json', { _links: { a: { href: '/a' } } }),
      '/a': spring,
    });
    expect(await api.$follow('a').$actions()).toHaveLength(3);
  });

  test('but not in place of the type that the caller names', async () =>
    expect(await site({ '/a': spring }).api.a.$actions({ headers: { accept: json } })).toEqual([]));
});

test("an action's method and type win over the description, whose security it has", async () => {
  const put = { requestBody: { content: { 'application/xml': {} } }, security: [{ key: [] }] };
  const components = { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-key' } } };
  const { app, requests } = recorded(
    openApi({ '/a': { get: {} }, '/self': { put } }, { components }),
    {
      auth: 'k',
      answer: () => Response.json(halForms),
    },
  );
  await app.a.$act('default', { name: 'Lee' });
  await app.a.$act('remove');
  expect(Object.fromEntries(requests[1].headers)).toMatchObject({
    'content-type': json,
    'x-key': 'k',
  });
  expect(requests[3].method).toBe('DELETE');
});

test("an action has a link's trust", async () => {
  const cancel = (href) => ({ actions: [{ name: 'cancel', method: 'POST', href }] });
  const { api, sent } = site({
    '/a': { ...cancel('https://other.test/cancel'), out: 'https://other.test/b' },
    'https://other.test/b': cancel('https://h.test/cancel'),
  });
  const [stranger] = await api.a.$related('out').toArray();
  const [offered] = await api.$actions({ from: stranger });
  for (const act of [
    api.a.$act('cancel'),
    api.$act('cancel', {}, { from: stranger }),
    api.$act(offered),
  ])
    await expect(act).rejects.toThrow('trustedOrigins');
  expect(sent.filter((line) => !line.startsWith('GET'))).toEqual([]);
});

test('two links to one address, for GET and for POST, both work', async () => {
  const { api, sent } = site({ '/a': stac, '/search': {} });
  const search = await api.a.$follow('search');
  await search.get();
  await search.post({ json: {} });
  await api.a.$act('search', {}, { method: 'post' });
  expect(sent).toEqual(['GET /a', 'GET /search', 'POST /search {}', 'GET /a', 'POST /search {}']);
  expect(() => search.delete()).toThrow('takes GET or POST, not DELETE');
  expect(await api.a.$links()).toHaveLength(2);
});

test("a list in the query of STAC's search has commas", async () => {
  const { api, sent } = site(
    { '/a': { ...stac, stac_version: '1.0.0' } },
    { throwHttpErrors: false },
  );
  await api.a.$act('search', { bbox: [1, 2] }, { method: 'GET' });
  expect(sent[1]).toBe('GET /search?bbox=1%2C2');
});

test('the form of an embedded resource without an address is not sent to its page', async () => {
  const { api, sent } = site({
    '/a': { _embedded: { x: [{ _templates: { default: { method: 'DELETE' } } }] } },
  });
  const [from] = await api.a.$related('x').toArray();
  await expect(api.$act('default', {}, { from })).rejects.toThrow(RouteError);
  expect(sent).toEqual(['GET /a']);
});
