import type { ParamStyle } from '../data.js';

/** One line of a route list, such as an OpenAPI operation or an entry in a router's table. */
export interface Route {
  /** A URI template relative to the base. */
  path: string;
  /** None means any. */
  methods: readonly string[];
  base?: string | undefined;
  name?: string | undefined;
  alias?: string | undefined;
  query?: readonly QueryParam[];
  /** Path variables that are required although their operator implies otherwise. */
  required?: readonly string[];
  /** Never merges with a route whose pattern differs in any way. */
  distinct?: boolean;
}

export interface QueryParam {
  name: string;
  explode: boolean;
  style?: ParamStyle | undefined;
}
