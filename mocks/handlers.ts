import { type HttpHandler, http } from 'msw';
import { describeBlog } from './description.js';
import { etagOf, fieldsOf, page, problem } from './messages.js';
import { docsPage, openApi } from './openapi.js';
import { createStore, type User } from './store.js';

interface Call {
  request: Request;
  params: Record<string, string>;
  /** Answers in JSON, or in HTML if the path ends in `.html`. */
  show(data: unknown, init?: ResponseInit): Response;
}

type Action<Context = Call> = (call: Context) => Response | Promise<Response>;
type Actions<Context = Call> = Partial<Record<string, Action<Context>>>;

const pageSize = 2;

/** A small stateful blog that speaks the described_routes protocol, as msw handlers. */
export function blogHandlers(origin: string): HttpHandler[] {
  const store = createStore();
  const description = describeBlog(origin);
  const index = (rel: string) =>
    `<${origin}/described_routes>; rel="${rel}"; meta="ResourceTemplates"`;
  const describedBy = (name: string) => (params: Record<string, string>) => {
    const query = String(new URLSearchParams(params));
    return `<${origin}/described_routes/${name}${query && `?${query}`}>; rel="describedby"; meta="ResourceTemplate"`;
  };
  const userUrl = ({ id }: User) => `${origin}/users/${encodeURIComponent(id)}`;
  const linksOf = (user: User) => ({
    self: { href: userUrl(user) },
    articles: { href: `${userUrl(user)}/articles` },
    article: { href: `${userUrl(user)}/articles/{id}`, templated: true },
    profile: { href: `${userUrl(user)}/profile` },
  });

  /** A user's links, two newest articles and form, in HAL and HAL-FORMS. */
  function hypermediaOf(user: User) {
    const articles = `${userUrl(user)}/articles`;
    const recent = user.articles
      .slice(-2)
      .reverse()
      .map((article) => ({ ...article, _links: { self: { href: `${articles}/${article.id}` } } }));
    const write = {
      method: 'POST',
      target: articles,
      properties: [{ name: 'title', required: true }],
    };
    return { _links: linksOf(user), _embedded: { recent }, _templates: { write } };
  }

  /** The user of a session cookie, or of Basic credentials. */
  function loggedIn({ headers }: Request): string | undefined {
    const session = /(?:^|; )session=([^;]*)/.exec(headers.get('cookie') ?? '')?.[1] ?? '';
    const isTheirs = ({ id, password }: User) =>
      headers.get('authorization') ===
      `Basic ${Buffer.from(`${id}:${password}`).toString('base64')}`;
    return store.sessions.get(session) ?? [...store.users.values()].find(isTheirs)?.id;
  }

  function resource(
    path: string,
    link: (params: Record<string, string>) => string,
    actions: Actions,
  ) {
    return http.all(`${origin}${path}`, async ({ request, params: matched }) => {
      const format = /\.(json|html)$/.exec(new URL(request.url).pathname)?.[1];
      const params = Object.fromEntries(
        Object.entries(matched).flatMap(([name, value]) =>
          name === 'format' ? [] : [[name, String(value)]],
        ),
      );
      const action = actions[request.method === 'HEAD' ? 'GET' : request.method];
      const show = (data: unknown, init?: ResponseInit) =>
        format === 'html' ? page(data, init) : Response.json(data, init);
      const response = action
        ? await action({ request, params, show })
        : problem(405, 'Method not allowed', request.method);
      response.headers.append('link', link(params));
      return request.method === 'HEAD' ? new Response(null, response) : response;
    });
  }

  /** A resource under `/users/{user_id}`, which is not found unless that user is. */
  function ofUser(path: string, name: string, actions: Actions<Call & { user: User }>) {
    const withUser = Object.entries(actions).map(([method, action]) => [
      method,
      (call: Call) => {
        const user = store.users.get(call.params.user_id ?? '');
        return user && action
          ? action({ ...call, user })
          : problem(404, 'No such user', call.params.user_id);
      },
    ]);
    return resource(
      `/users/:user_id${path}.:format(json|html)?`,
      describedBy(name),
      Object.fromEntries(withUser),
    );
  }

  function withArticle(
    action: Action<Call & { user: User; position: number }>,
  ): Action<Call & { user: User }> {
    return (call) => {
      const position = call.user.articles.findIndex(
        ({ id }) => String(id) === call.params.article_id,
      );
      return position === -1
        ? problem(404, 'No such article', call.params.article_id)
        : action({ ...call, position });
    };
  }

  return [
    http.get(
      `${origin}/docs`,
      () => new Response(docsPage, { headers: { 'content-type': 'text/html' } }),
    ),
    http.get(`${origin}/openapi.json`, () => Response.json(openApi)),
    resource('/described_routes', () => index('self'), {
      GET: ({ show }) => show(description.top),
    }),
    resource('/described_routes/:name', () => index('index'), {
      GET({ params, show }) {
        const template = description.all.find(({ name }) => name === params.name);
        return template ? show(template) : problem(404, 'No such template', params.name);
      },
    }),
    resource('/', () => index('describedby'), {
      GET: ({ request, show }) => show({ blog: 'The dojo blog', user: loggedIn(request) ?? null }),
    }),
    resource('/login', describedBy('login'), {
      async POST({ request }) {
        const { user: id = '', password } = await fieldsOf(request);
        const user = store.users.get(id);
        if (!user || user.password !== password)
          return problem(401, 'Login failed', 'Wrong user or password');
        const session = crypto.randomUUID();
        store.sessions.set(session, user.id);
        const headers = {
          location: `${origin}/`,
          'set-cookie': `session=${session}; Path=/; HttpOnly`,
        };
        return new Response(null, { status: 302, headers });
      },
    }),
    resource('/users.:format(json|html)?', describedBy('users'), {
      GET: ({ show }) =>
        show(Array.from(store.users.values(), (user) => ({ id: user.id, _links: linksOf(user) }))),
      async POST({ request, show }) {
        const { id, password = '' } = await fieldsOf(request);
        if (!id || store.users.has(id))
          return problem(422, 'Invalid user', 'id must be given, and new');
        const user = { id, password, profile: { bio: '' }, articles: [] };
        store.users.set(id, user);
        return show({ id }, { status: 201, headers: { location: userUrl(user) } });
      },
    }),
    ofUser('/articles/recent', 'recent_user_articles', {
      GET: ({ user, show }) => show(user.articles.slice(-2).reverse()),
    }),
    ofUser('/articles/:article_id', 'user_article', {
      GET: withArticle(({ user, position, show }) => show(user.articles[position])),
      PUT: withArticle(async ({ request, user, position, params, show }) => {
        const { title } = await fieldsOf(request);
        if (!title) return problem(422, 'Invalid article', 'title must not be empty');
        user.articles[position] = { id: Number(params.article_id), title };
        return show(user.articles[position]);
      }),
      DELETE: withArticle(({ user, position }) => {
        user.articles.splice(position, 1);
        return new Response(null, { status: 204 });
      }),
    }),
    ofUser('/articles', 'user_articles', {
      GET({ request, user, show }) {
        const url = new URL(request.url);
        const number = Math.max(1, Number(url.searchParams.get('page')) || 1);
        const hasMore = user.articles.length > number * pageSize;
        const headers = hasMore
          ? { link: `<${origin}${url.pathname}?page=${number + 1}>; rel="next"` }
          : undefined;
        return show(user.articles.slice((number - 1) * pageSize, number * pageSize), { headers });
      },
      async POST({ request, user, show }) {
        const { title } = await fieldsOf(request);
        if (!title) return problem(422, 'Invalid article', 'title must not be empty');
        const article = { id: ++store.lastArticleId, title };
        user.articles.push(article);
        return show(article, {
          status: 201,
          headers: { location: `${userUrl(user)}/articles/${article.id}` },
        });
      },
    }),
    ofUser('/profile', 'user_profile', {
      GET: ({ user, show }) => show(user.profile, { headers: { etag: etagOf(user.profile) } }),
      async PUT({ request, user, show }) {
        if (loggedIn(request) !== user.id)
          return problem(401, 'Not logged in', `Log in as ${user.id}`);
        const expected = request.headers.get('if-match');
        if (expected && expected !== etagOf(user.profile))
          return problem(412, 'Precondition failed', 'The profile has another ETag');
        user.profile = { bio: (await fieldsOf(request)).bio ?? '' };
        return show(user.profile, { headers: { etag: etagOf(user.profile) } });
      },
    }),
    ofUser('', 'user', {
      GET: ({ user, show }) =>
        show({ id: user.id, articles: user.articles.length, ...hypermediaOf(user) }),
      DELETE({ user }) {
        store.users.delete(user.id);
        return new Response(null, { status: 204 });
      },
    }),
  ];
}
