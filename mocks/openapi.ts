const json = (schema: object) => ({ content: { 'application/json': { schema } } });
const ok = (schema: object) => ({ 200: { description: 'OK', ...json(schema) } });
const listOf = (items: object) => ({ type: 'array', items });
const objectOf = (properties: object) => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});
const body = (schema: object) => ({ required: true, ...json(schema) });

const text = { type: 'string' };
const article = { $ref: '#/components/schemas/Article' };
const draft = objectOf({ title: text });
const profile = objectOf({ bio: { ...text, description: 'A line about the user' } });
const inPath = (...names: string[]) =>
  names.map((name) => ({ name, in: 'path', required: true, schema: text }));

/**
 * The blog once more, as OpenAPI. Only its docs page leads here, since its Link headers name
 * described_routes.
 */
export const openApi = {
  openapi: '3.1.0',
  info: { title: 'The dojo blog', version: '1' },
  components: {
    schemas: { Article: objectOf({ id: { type: 'integer' }, title: text }) },
    securitySchemes: { login: { type: 'http', scheme: 'basic' } },
  },
  paths: {
    '/': {
      get: {
        summary: 'See who is logged in',
        responses: ok(objectOf({ blog: text, user: { type: ['string', 'null'] } })),
      },
    },
    '/login': {
      post: {
        summary: 'Log in, for a session cookie',
        requestBody: body(objectOf({ user: text, password: text })),
        responses: {
          302: { description: 'Logged in' },
          401: { description: 'Wrong user or password' },
        },
      },
    },
    '/users': {
      get: { summary: 'List the users', responses: ok(listOf(objectOf({ id: text }))) },
      post: {
        summary: 'Register a user',
        requestBody: body(objectOf({ id: text, password: text })),
        responses: { 201: { description: 'Created', ...json(objectOf({ id: text })) } },
      },
    },
    '/users/{user_id}': {
      parameters: inPath('user_id'),
      get: { summary: 'Read a user', responses: ok(objectOf({ id: text })) },
      delete: { summary: 'Delete a user', responses: { 204: { description: 'Deleted' } } },
    },
    '/users/{user_id}/profile': {
      parameters: inPath('user_id'),
      get: { summary: 'Read a profile', responses: ok(profile) },
      put: {
        summary: 'Change your profile',
        security: [{ login: [] }],
        requestBody: body(profile),
        responses: { ...ok(profile), 401: { description: 'Not logged in' } },
      },
    },
    '/users/{user_id}/articles': {
      parameters: inPath('user_id'),
      get: {
        summary: 'List the articles of a user',
        parameters: [{ name: 'page', in: 'query', schema: { type: 'integer' } }],
        responses: ok(listOf(article)),
      },
      post: {
        summary: 'Write an article',
        requestBody: body(draft),
        responses: { 201: { description: 'Created', ...json(article) } },
      },
    },
    '/users/{user_id}/articles/recent': {
      parameters: inPath('user_id'),
      get: { summary: 'List the two newest articles', responses: ok(listOf(article)) },
    },
    '/users/{user_id}/articles/{article_id}': {
      parameters: inPath('user_id', 'article_id'),
      get: { summary: 'Read an article', responses: ok(article) },
      put: { summary: 'Change an article', requestBody: body(draft), responses: ok(article) },
      delete: { summary: 'Delete an article', responses: { 204: { description: 'Deleted' } } },
    },
  },
};

/** A page as Redoc has it, but without the viewer's script, so that the blog needs no network. */
export const docsPage = `<!doctype html><title>The dojo blog</title>
<redoc spec-url="/openapi.json">The API is described in <a href="/openapi.json">openapi.json</a>.</redoc>`;
