/**
 * The blog's description, as described_routes would write it. It is spelled out, and shares no code
 * with the client, so that it is an independent witness of the protocol.
 */
export function describeBlog(origin: string) {
  const article = {
    name: 'user_article',
    path_template: '/users/{user_id}/articles/{article_id}{-prefix|.|format}',
    uri_template: `${origin}/users/{user_id}/articles/{article_id}{-prefix|.|format}`,
    params: ['user_id', 'article_id'],
    optional_params: ['format'],
    options: ['GET', 'PUT', 'DELETE'],
  };
  const recent = {
    name: 'recent_user_articles',
    rel: 'recent',
    path_template: '/users/{user_id}/articles/recent{-prefix|.|format}',
    uri_template: `${origin}/users/{user_id}/articles/recent{-prefix|.|format}`,
    params: ['user_id'],
    optional_params: ['format'],
    options: ['GET'],
  };
  const articles = {
    name: 'user_articles',
    rel: 'articles',
    path_template: '/users/{user_id}/articles{-prefix|.|format}{?page}',
    uri_template: `${origin}/users/{user_id}/articles{-prefix|.|format}{?page}`,
    params: ['user_id'],
    optional_params: ['format', 'page'],
    options: ['GET', 'POST'],
    resource_templates: [recent, article],
  };
  const profile = {
    name: 'user_profile',
    rel: 'profile',
    path_template: '/users/{user_id}/profile{-prefix|.|format}',
    uri_template: `${origin}/users/{user_id}/profile{-prefix|.|format}`,
    params: ['user_id'],
    optional_params: ['format'],
    options: ['GET', 'PUT'],
  };
  const user = {
    name: 'user',
    path_template: '/users/{user_id}{-prefix|.|format}',
    uri_template: `${origin}/users/{user_id}{-prefix|.|format}`,
    params: ['user_id'],
    optional_params: ['format'],
    options: ['GET', 'DELETE'],
    resource_templates: [articles, profile],
  };
  const users = {
    name: 'users',
    path_template: '/users{-prefix|.|format}',
    uri_template: `${origin}/users{-prefix|.|format}`,
    optional_params: ['format'],
    options: ['GET', 'POST'],
    resource_templates: [user],
  };
  const root = { name: 'root', path_template: '/', uri_template: `${origin}/`, options: ['GET'] };
  const login = {
    name: 'login',
    path_template: '/login',
    uri_template: `${origin}/login`,
    options: ['POST'],
  };
  return {
    top: [root, login, users],
    all: [root, login, users, user, articles, recent, article, profile],
  };
}
