/** How a description was read from the response that held it. */
export type Reading =
  /** The response is the description, or a docs page that has it inside. */
  | { as: 'document'; isAnnounced: boolean; wasRedirected: boolean }
  /** The response is a docs page, and the description is inside one of its scripts. */
  | { as: 'script'; script: string }
  | { as: 'json-home' }
  /** The response is the root of an API, and its links stand in for a description. */
  | { as: 'links' };

/** What a search has learned, as plain data. With it, a later run need not search. */
export interface Place {
  url: string;
  reading: Reading;
  /** The further files that the description's `$ref`s led to. */
  files: string[];
  /** Where the URL that was searched from led, after redirects. */
  landing: string;
  /** Whether the server refused the search until it got the option `auth`. */
  wantsAuth: boolean;
  /** The headers that told what kind of server it is. */
  signature: string;
}
