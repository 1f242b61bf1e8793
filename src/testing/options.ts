import type { AppOptions } from '../chain/types.js';
import type { SearchOptions } from '../discovery/find.js';
import type { IgnorableCheck } from '../options/ignore.js';

/** The options of `testClient`: those of an app, and these. */
export interface TestClientOptions extends Omit<AppOptions, 'fetch'>, SearchOptions {
  /**
   * `'strict'` holds each call to the whole description. `true` checks only a JSON response against
   * its schema. A mismatch is a `ValidationError`.
   */
  validate?: boolean | 'strict' | undefined;
  /** The checks of `validate: 'strict'` to turn off. Each mismatch names its check. */
  ignore?: readonly IgnorableCheck[] | undefined;
  /**
   * `false` tries no usual paths for a description. An application in this process then gets no
   * request before the first call, unless `descriptionUrl` says where its description is.
   */
  probe?: boolean | undefined;
  /** The second argument of a fetch handler, which Hono gives as `c.env`. */
  env?: unknown;
  /** The description: anything that `createApp` takes, or the path or the `file:` URL of a file. */
  description?: unknown;
  /** Where the application serves its description or its docs page, or else a file. */
  descriptionUrl?: string | URL | undefined;
}

/** The options that any app takes. Nothing is retried unasked, so that no failure is hidden. */
export function appOptionsOf(options: TestClientOptions): AppOptions {
  const { validate, ignore, env, description, ...ofDiscover } = options;
  const { descriptionUrl, probe, discoveryTimeout, maxDescriptionBytes, ...ofApp } = ofDiscover;
  return { ...ofApp, retry: ofApp.retry ?? 0 };
}
