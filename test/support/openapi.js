import { createApp, readDescription } from 'pathto';

export const openApi = (paths, others) => ({ openapi: '3.1.0', info: {}, paths, ...others });

export const query = (name, schema = {}, others = {}) => ({ name, in: 'query', schema, ...others });
export const jsonOf = (schema) => ({ content: { 'application/json': { schema } } });

/** An app at https://h.test whose requests are recorded. `answer` may give their responses. */
export function recorded(description, { answer, ...options } = {}) {
  const requests = [];
  const fetch = async (request) => {
    requests.push(request.clone());
    return (await answer?.(request)) ?? Response.json({});
  };
  const templates = readDescription(description, { url: 'https://h.test/openapi.json' });
  const lines = () =>
    requests.map(({ method, url }) => `${method} ${url.replace('https://h.test', '')}`);
  return { app: createApp(templates, { fetch, ...options }), requests, lines };
}
