export interface Article {
  id: number;
  title: string;
}

export interface User {
  id: string;
  password: string;
  profile: { bio: string };
  articles: Article[];
}

/** The blog's state. Each set of handlers has its own. */
export function createStore() {
  const titles = [
    'Hello, world',
    'Links as an API',
    'On URI templates',
    'One HEAD request',
    'Paths from names',
  ];
  const dojo: User = {
    id: 'dojo',
    password: 'secret',
    profile: { bio: 'Writes about REST' },
    articles: titles.map((title, index) => ({ id: index + 1, title })),
  };
  const kata: User = { id: 'kata', password: 'secret', profile: { bio: 'Reads' }, articles: [] };
  return {
    users: new Map([dojo, kata].map((user) => [user.id, user])),
    /** User ids by session cookie. */
    sessions: new Map<string, string>(),
    lastArticleId: titles.length,
  };
}
