// Compiled against the installed package, and never run.
import { createApp, discover, HTTPError, type Middleware, UriTemplate } from 'pathto';
import { serveDescription } from 'pathto/server';

const log: Middleware = async (request, next) => next(request);
const app = await discover('http://localhost:3000/users/dojo', {
  middleware: [log],
  mixins: {
    user_articles: {
      async titles() {
        return (await this.get().json<{ title: string }[]>()).map(({ title }) => title);
      },
    },
  },
});

export const uri: string = app.users['dojo'].articles.recent.uri;
export const response: Response = await app.users['dojo'].articles.recent.get();
export const node: string = (await app.users(1, 2, { format: 'json' }).name.length.call).path;
await app
  .users({ user_id: 'dojo' })
  .$child('get')
  .$with({ cookies: true })
  .post({ json: {} })
  .parsed();
await app.$match(response.headers.get('location'))?.delete({ expectedStatus: [204, 404] });
for await (const page of app.users.$pages()) page.status satisfies number;
app.$templates.uriFor('user', { user_id: 1 }, { searchParams: { tag: ['a'] } }) satisfies string;
createApp({ a: '/a' }).a.$template.methods satisfies readonly string[];
new UriTemplate('/{a}').partial({ a: 1 }).expand([]) satisfies string;
export const statusOf = (error: unknown) => error instanceof HTTPError && error.status;

serveDescription(app.$templates, { filter: (t) => !t.pathTemplate.startsWith('/admin') });

// @ts-expect-error: an object goes in json
app.users.post({ body: { a: 1 } });
// @ts-expect-error: a GET has no body
app.users.get({ json: {} });
// @ts-expect-error: undefined is no value
app.users(undefined);
