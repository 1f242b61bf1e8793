import { graphql, http } from 'msw';
import { setupServer } from 'msw/node';
import { discover } from 'pathto';
import { describedHandlers } from 'pathto/msw';
import { expect, onTestFinished, test } from 'vitest';

const echo = ({ params }) => Response.json(params);

test('a list of handlers is described, for each origin', async () => {
  const handlers = [
    http.get('https://a.test/users/:id', echo),
    http.delete('https://a.test/users/:id', echo),
    http.all('https://b.test/files/*', echo),
    http.get(/never/, echo),
    graphql.query('Q', echo),
  ];
  const server = setupServer(...describedHandlers(handlers), ...handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => server.close());

  const app = await discover('https://a.test');
  expect(await app.users(7).get().json()).toEqual({ id: '7' });
  expect(() => app.users(7).put()).toThrow('only GET, DELETE');
  expect((await discover('https://b.test')).files('a/b').path).toBe('/files/a/b');
});

test('handlers without an origin need a base', () => {
  const handlers = [http.get('*/v1/users', echo)];
  expect(() => describedHandlers(handlers)).toThrow('names no origin');
  expect(describedHandlers(handlers, { base: 'https://a.test/v1' })).toHaveLength(2);
});
