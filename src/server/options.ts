import type { ResourceTemplate } from '../model/resource-template.js';

/** The options of `serveDescription` and `describeRoutes`. */
export interface ServeOptions {
  /** Where the description is served. `/described_routes` by default. */
  path?: string | undefined;
  /** The application's public address. It makes the description and the links absolute. */
  base?: string | URL | undefined;
  /** Which routes to describe. The others appear in no format, link or name look-up. */
  filter?:
    | ((template: ResourceTemplate & { readonly pathTemplate: string }) => boolean)
    | undefined;
  /** Names by path, in place of the derived ones: `{ '/users/:id': 'person' }`. */
  names?: Readonly<Record<string, string>> | undefined;
  /** Links to add to each response, beside `describedby`. */
  links?: readonly ('self' | 'up' | 'related' | 'describedby')[] | undefined;
}
