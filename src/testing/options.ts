import type { AppOptions } from '../chain/types.js';
import type { IgnorableCheck } from '../options/ignore.js';

/** The options of `testClient`: those of an app, and these. */
export interface TestClientOptions extends Omit<AppOptions, 'fetch'> {
  /**
   * `'strict'` holds each call to the whole description. `true` checks only a JSON response against
   * its schema. A mismatch is a `ValidationError`.
   */
  validate?: boolean | 'strict' | undefined;
  /** The checks of `validate: 'strict'` to turn off. Each mismatch names its check. */
  ignore?: readonly IgnorableCheck[] | undefined;
  /** `false` sends nothing to look for a description, unless `descriptionUrl` says where it is. */
  probe?: boolean | undefined;
  /** The second argument of a fetch handler, which Hono gives as `c.env`. */
  env?: unknown;
  /** The routes, for an application that serves no description: anything that `createApp` takes. */
  description?: unknown;
  /** Where the application serves its description or its docs page, or the `file:` URL of one. */
  descriptionUrl?: string | URL | undefined;
}
