export { createApp } from './chain/create-app.js';
export type { App, AppOptions, NodeBase, ParamValue, ResourceNode } from './chain/types.js';
export { type DiscoverOptions, discover } from './discovery/discover.js';
export {
  DescriptionError,
  HTTPError,
  PathToError,
  ProtocolError,
  RouteError,
  TemplateError,
  TimeoutError,
} from './errors.js';
export { formatDescription } from './formats/format.js';
export { parseDescription } from './formats/parse.js';
export { readDescription } from './formats/read.js';
export type { ResponsePromise } from './http/call.js';
export { type Link, readLinks } from './http/links.js';
export type { Middleware, RequestDefaults, RequestOptions } from './http/options.js';
export { ResourceTemplate } from './model/resource-template.js';
export { ResourceTemplates } from './model/resource-templates.js';
export { UriTemplate } from './template/uri-template.js';
