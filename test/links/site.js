import { pathTo } from 'pathto';

export const typed = (type, body, headers) => () =>
  Response.json(body, { headers: { 'content-type': type, ...headers } });

/**
 * An open client for a server at https://h.test. `answers` has a body, or a function of the request
 * that gives a Response, for each address. `sent` has each request as 'POST /a body'.
 */
export function site(answers, options) {
  const [sent, requests] = [[], []];
  async function fetch(request) {
    const address = request.url.replace('https://h.test', '');
    requests.push(request);
    sent.push(`${request.method} ${address} ${await request.clone().text()}`.trim());
    const answer = answers[address];
    if (answer === undefined)
      return new Response(null, { status: request.method === 'GET' ? 404 : 204 });
    return typeof answer === 'function' ? answer(request) : Response.json(answer);
  }
  return { api: pathTo('https://h.test', { fetch, retry: 0, ...options }), sent, requests };
}
