import { ProtocolError } from 'pathto';
import { expect, test } from 'vitest';
import { jsonOf, openApi, query, recorded } from '../support/openapi.js';

export const rows = (...ids) => ids.map((id) => ({ id }));
export const reply = (body, init) => () => Response.json(body, init);
export const withHeaders = (body, headers) => reply(body, { headers });
export const refusal = (status, message = 'No') => reply({ message }, { status });
export const answering = (properties) => ({ responses: { 200: jsonOf({ properties }) } });
export const taking = (properties) => ({ requestBody: jsonOf({ properties }) });

/** Makes a test of each scenario, under its name. */
export function scenarios(table) {
  test.each(Object.entries(table))('%s', (_, scenario) => play(scenario));
}

/**
 * Reads the collection at /a from a server that follows a script, and checks what was sent and read.
 *
 * - `pages` has every request in order, with its answer: a body, or a function that gives a Response.
 *   A request is written as '/a?page=2', or as 'POST /a {"page":2}'. If one repeats, give pairs.
 * - `params` are the declared params, and `operation` is the rest of the description.
 * - `query` is what the caller sends. `options` go to `$items`, and `appOptions` to the app.
 * - `items` is what must come, and `error` a part of the message that must follow, of class `type`.
 */
export async function play({ pages, items, error, type = ProtocolError, ...setup }) {
  const script = Array.isArray(pages) ? pages : Object.entries(pages);
  const { node, sent, requests } = scripted(script, setup);
  const read = [];
  let thrown;
  try {
    for await (const item of node.$items({ searchParams: setup.query, ...setup.options }))
      read.push(item);
  } catch (caught) {
    thrown = caught;
  }

  expect(sent).toEqual(script.map(([line]) => line));
  if (error === undefined) expect(thrown).toBeUndefined();
  else {
    expect(thrown).toBeInstanceOf(type);
    expect(thrown.message).toContain(error);
  }
  if (items || error === undefined) expect(read).toEqual(items);
  return requests;
}

/** The node /a of a server that gives the answers of `script` in turn. */
export function scripted(script, { params = [], operation, appOptions } = {}) {
  const parameters = params.map((param) => (typeof param === 'string' ? query(param) : param));
  const described = { parameters, ...operation };
  const sent = [];

  async function answer(request) {
    const address = decodeURIComponent(request.url.replace('https://h.test', ''));
    const { method } = request;
    sent.push(method === 'GET' ? address : `${method} ${address} ${await request.text()}`.trim());
    if (sent.length > script.length) throw new Error('The script has no further page');
    const [, page] = script[sent.length - 1];
    return typeof page === 'function' ? page() : Response.json(page);
  }

  const description = openApi({ '/a': { get: described, post: described } });
  const { app, requests } = recorded(description, { retry: 0, answer, ...appOptions });
  return { node: app.a, sent, requests };
}
