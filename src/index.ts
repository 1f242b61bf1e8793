export type {
  App,
  AppOptions,
  Items,
  NodeBase,
  NodeHypermedia,
  NodeLinks,
  ParamValue,
  ResourceNode,
} from './chain/types.js';
export type { PagingOptions } from './collections/options.js';
export { createApp } from './create-app.js';
export { type DiscoverOptions, discover } from './discover.js';
export {
  DescriptionError,
  HTTPError,
  PathToError,
  ProtocolError,
  RouteError,
  TemplateError,
  TimeoutError,
  ValidationError,
} from './errors.js';
export { formatDescription } from './formats/described-routes/write.js';
export { parseDescription, readDescription } from './formats/index.js';
export type { ResponsePromise } from './http/call.js';
export type { Middleware, RequestDefaults, RequestOptions } from './http/options.js';
export type { Action } from './links/actions.js';
export { type Link, readLinks } from './links/header.js';
export { ResourceTemplate } from './model/resource-template.js';
export { ResourceTemplates } from './model/resource-templates.js';
export { type PathToOptions, pathTo } from './path-to.js';
export { UriTemplate } from './template/uri-template.js';
