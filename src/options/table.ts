import { checkAuth } from './auth.js';
import { checkIgnore } from './ignore.js';
import {
  aDuration,
  aFlag,
  aFunction,
  aJar,
  aMethod,
  aRetryPolicy,
  aSignal,
  aSize,
  aSuffix,
  aValidation,
  aWayToWait,
  type Check,
  checkThrottle,
  isWholeNumber,
  middlewareList,
  mustBe,
  statusCodes,
} from './kinds.js';
import { checkPaging, isPathOrFunction } from './paging.js';

/**
 * What takes options. `app` is `createApp` and `$with`, and `read` is a verb that has no body.
 * `$actions` takes those of `$links`.
 */
export type Taker =
  | 'app'
  | 'discover'
  | 'pathTo'
  | 'testClient'
  | 'read'
  | 'verb'
  | '$follow'
  | '$links'
  | '$related'
  | '$act'
  | '$pages'
  | '$items';

interface Option {
  takenBy: readonly Taker[];
  check?: Check;
  /** Set for one that few callers need, and that messages and Tab therefore leave out. */
  isUnlisted?: true;
  /**
   * Set for one that is passed on to fetch. A Request keeps the `standard` ones. Those of a `vendor`
   * are known only to some fetch: undici's, Next.js's, Cloudflare's or Bun's.
   */
  ofFetch?: 'standard' | 'vendor';
}

const apps: Taker[] = ['app', 'discover', 'pathTo', 'testClient'];
const collections: Taker[] = ['$pages', '$items'];
const all: Taker[] = [
  ...apps,
  'read',
  'verb',
  '$follow',
  '$links',
  '$related',
  '$act',
  ...collections,
];

const standardFetchOption: Option = { takenBy: all, ofFetch: 'standard' };
const vendorFetchOption: Option = { takenBy: all, ofFetch: 'vendor', isUnlisted: true };

/** Every option of pathto, in the order in which messages list them. */
const optionTable: Readonly<Record<string, Option>> = {
  // The ways in
  validate: { takenBy: ['testClient'], check: aValidation },
  ignore: { takenBy: ['testClient'], check: checkIgnore },
  env: { takenBy: ['testClient'] },
  description: { takenBy: ['testClient'] },
  descriptionUrl: { takenBy: ['discover', 'testClient'] },
  probe: { takenBy: ['discover', 'testClient'] },
  discoveryTimeout: { takenBy: ['discover', 'testClient'], check: aDuration },
  maxDescriptionBytes: { takenBy: ['discover', 'testClient'], check: aSize },
  suffix: { takenBy: ['pathTo'], check: aSuffix },

  // Links
  from: { takenBy: ['$follow', '$links', '$related', '$act'] },
  params: {
    takenBy: [...apps, '$follow', '$related'],
    check: mustBe('an object', (value) => typeof value === 'object'),
  },

  // An app
  strict: { takenBy: [...apps, '$act'] },
  mixins: { takenBy: apps },
  base: { takenBy: apps },
  auth: { takenBy: apps, check: checkAuth },
  fetch: { takenBy: ['app', 'discover', 'pathTo'], check: aFunction },
  middleware: { takenBy: apps, check: middlewareList },
  cookies: { takenBy: apps, check: aJar },
  trustedOrigins: { takenBy: apps, check: mustBe('a list of origins', Array.isArray) },
  throttle: { takenBy: apps, check: checkThrottle },
  parseJson: { takenBy: apps, check: aFunction },

  // Collections
  items: {
    takenBy: ['$items'],
    check: mustBe(
      "a path or a function, such as 'data.rows' or (body) => body.rows",
      isPathOrFunction,
    ),
  },
  paging: { takenBy: [...apps, ...collections, '$related'], check: checkPaging },
  prefetch: { takenBy: collections, check: mustBe('a number of pages, such as 8', isWholeNumber) },
  stream: { takenBy: ['$items'], check: aFlag },
  nextPage: { takenBy: collections, check: aFunction },

  // The body of a request, and its verb
  json: { takenBy: ['verb', ...collections] },
  form: { takenBy: ['verb', ...collections] },
  body: { takenBy: ['verb'] },
  ifMatch: { takenBy: ['verb', '$act'] },
  method: { takenBy: [...collections, '$act'], check: aMethod },

  // Any request. An app takes these as defaults.
  headers: { takenBy: all },
  searchParams: { takenBy: all },
  signal: { takenBy: all, check: aSignal },
  timeout: { takenBy: all, check: aDuration },
  retry: { takenBy: all, check: aRetryPolicy },
  throwHttpErrors: { takenBy: all },
  expectedStatus: { takenBy: all, check: statusCodes },
  wait: { takenBy: all, check: aWayToWait },
  onUploadProgress: { takenBy: all, check: aFunction },
  onDownloadProgress: { takenBy: all, check: aFunction },

  // The options of fetch
  cache: standardFetchOption,
  credentials: standardFetchOption,
  integrity: standardFetchOption,
  keepalive: standardFetchOption,
  mode: standardFetchOption,
  priority: standardFetchOption,
  redirect: standardFetchOption,
  referrer: standardFetchOption,
  referrerPolicy: standardFetchOption,
  dispatcher: { takenBy: all, ofFetch: 'vendor' },
  next: vendorFetchOption,
  cf: vendorFetchOption,
  proxy: vendorFetchOption,
  tls: vendorFetchOption,
  unix: vendorFetchOption,
  // These are accepted because fetch has them. pathto sets them itself.
  duplex: { takenBy: all, isUnlisted: true },
  window: { takenBy: all, isUnlisted: true },
};

/** The row of an option, if there is one of that name. */
export function optionNamed(name: string): Option | undefined {
  return Object.hasOwn(optionTable, name) ? optionTable[name] : undefined;
}

/** The options to offer to someone who calls a taker. */
export function optionNamesOf(taker: Taker): string[] {
  return Object.entries(optionTable)
    .filter(([, { takenBy, isUnlisted }]) => takenBy.includes(taker) && !isUnlisted)
    .map(([name]) => name);
}

/** The names of the options that are passed on to fetch. */
export function fetchOptionNames(kind: 'standard' | 'vendor'): string[] {
  return Object.keys(optionTable).filter((name) => optionTable[name]?.ofFetch === kind);
}
