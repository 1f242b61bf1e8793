import type { Operation, Parameter } from '../operation.js';

/** One line of a route list, such as an OpenAPI operation or an entry in a router's table. */
export interface Route {
  /** A URI template relative to the base. */
  path: string;
  /** None means any. */
  methods: readonly string[];
  base?: string | undefined;
  name?: string | undefined;
  alias?: string | undefined;
  /** See `Operation.isVariant`. */
  isVariant?: boolean;
  /** Its query params, read when its template is built. */
  query?: () => Parameter[];
  /** Read when its template is first visited. */
  operations?: () => Operation[];
  /**
   * The characters that its query params will add to the template, so that limits are checked
   * early.
   */
  queryLength?: number;
  /** Path variables that are required although their operator implies otherwise. */
  required?: readonly string[];
  /** Never merges with a route whose pattern differs in any way. */
  distinct?: boolean;
}

/** The routes of one path, which are made only when the tree has grown that far. */
export interface RouteGroup extends Pick<Route, 'path' | 'required' | 'distinct'> {
  routes(): Route[];
}
