import { createApp, readDescription } from 'pathto';
import { describeBlog } from '../../mocks/description.js';

export const blogData = describeBlog('http://blog.test').top;
export const blogTemplates = readDescription(blogData);

/** An app whose requests are recorded and never leave the process. */
export function offline(description = blogData, options = {}) {
  const sent = [];
  const fetch = (request) => {
    sent.push(`${request.method} ${request.url}`);
    return Response.json({});
  };
  return { app: createApp(description, { fetch, ...options }), sent };
}
