import { createApp } from '../../dist/index.js';

/** The routes of the benchmarks, in the syntax that described_routes writes. */
export const blogAt = (origin, options) =>
  createApp(
    {
      users: `${origin}/users{-prefix|.|format}`,
      user: `${origin}/users/{id}{-prefix|.|format}`,
      articles: `${origin}/users/{id}/articles{-prefix|.|format}`,
      recent: `${origin}/users/{id}/articles/recent{-prefix|.|format}`,
    },
    options,
  );
