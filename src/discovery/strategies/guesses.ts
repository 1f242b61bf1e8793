import { asReached, isOwnOrigin } from '../../util/origins.js';
import { trimSlashes } from '../../util/text.js';
import { hasAsked, type Search } from '../search.js';

const maxDepth = 16;

/** A path up to its first version, as `/api/v2` in `/api/v2/notes`. */
const upToVersion = /^.*?\/(v\d+)(?=\/|$)/;
/** A segment that an API's root often ends in. */
const rootSegment = /^(?:api|rest|v\d[\w.]*)$/i;
/** A last segment that is a number, a UUID or a hash. */
const trailingId = /\/(?:\d+|[\da-f-]{16,})$/i;

interface Convention {
  path: string;
  /** Tried under the given URL and at its origin, however few requests that leaves for the others. */
  always?: true;
  /** What the headers of such a server's answers show. A match moves the path to the front. */
  hint?: RegExp;
}

/**
 * Where frameworks publish a description or a docs page unless told otherwise, the likeliest first.
 */
const conventions: Convention[] = [
  { path: '/described_routes', always: true, hint: /^/ },
  { path: '/openapi.json', always: true, hint: /^/ }, // FastAPI
  { path: '/docs', hint: /uvicorn|hypercorn|express/ },
  { path: '/api-docs', hint: /express|x-runtime/ }, // swagger-ui-express, rswag
  { path: '/v3/api-docs', always: true }, // springdoc
  { path: '/swagger/v1/swagger.json', always: true, hint: /kestrel|iis|asp\.net/ }, // Swashbuckle
  { path: '/openapi/v1.json', always: true, hint: /kestrel|iis|asp\.net/ }, // ASP.NET Core
  { path: '/api-json', always: true, hint: /express/ }, // NestJS
  { path: '/documentation/json', always: true }, // Fastify
  { path: '/api/schema/', always: true, hint: /wsgiserver|gunicorn/ }, // drf-spectacular
  { path: '/swagger.json', always: true, hint: /werkzeug|gunicorn/ }, // Flask-RESTX
  { path: '/swagger.v1.json', always: true }, // Gitea
  { path: '/openapi.yaml', always: true },
  { path: '/api-docs/v1/swagger.yaml', always: true, hint: /x-runtime/ }, // rswag
  { path: '/openapi/json', always: true }, // Elysia
  { path: '/doc', always: true }, // Hono
  { path: '/documentation', hint: /strapi/ }, // Strapi
  { path: '/api/docs', hint: /express|php/ }, // NestJS, Django Ninja, API Platform
  { path: '/api' }, // NestJS
  { path: '/api/doc' }, // Hono under a base path, NelmioApiDocBundle
  { path: '/apidocs/', hint: /werkzeug/ }, // Flasgger
  { path: '/_openapi.json' }, // Nitro
  { path: '/api/spec.yaml' },
  { path: '/reference' }, // Scalar
  { path: '/swagger/doc.json' }, // swaggo
  { path: '/swagger', hint: /express|kestrel|iis|asp\.net/ },
  { path: '/api/openapi.json' },
  { path: '/q/openapi' }, // Quarkus
  { path: '/openapi' }, // MicroProfile
  { path: '/v2/api-docs' }, // Springfox
  { path: '/schema/openapi.json', hint: /uvicorn/ }, // Litestar
  { path: '/docs/api.json', hint: /php/ }, // Scramble
  { path: '/api/documentation', hint: /php/ }, // L5-Swagger
  { path: '/api/openapi' }, // Phoenix with open_api_spex
  { path: '/api/v1/openapi.json', hint: /uvicorn/ },
  { path: '/api/v1/docs' },
  { path: '/api/v1/doc' },
  { path: '/scalar' },
  { path: '/redoc' },
  { path: '/ui' }, // Hono with Swagger UI
  { path: '/swagger-ui/' },
  { path: '/schema/' },
  { path: '/swagger.yaml' },
  { path: '/openapi.yml' },
];

/** How many of the conventions, from the first, are tried at the origin of even the deepest URL. */
const alwaysAtOrigin = 25;

/** What an application that is mounted under a prefix most often has there. */
const usualUnderPrefix = [
  '/openapi.json',
  '/docs',
  '/doc',
  '/api-docs',
  '/swagger.json',
  '/schema/',
  '/described_routes',
];

/** Added to the cost of a guess at an origin that a redirect led to, which puts it after all others. */
const otherOriginHandicap = 1e6;

export interface Guess {
  url: string;
  /** Where the application would be, if its description is at `url`. */
  root: string;
  /** Lower is likelier. */
  cost: number;
  /** Whether it is tried however tight the budget is. */
  isCertain: boolean;
}

/**
 * At most `count` places to look, in the order to look there. Once a description is `found` that
 * lacks the URL, the rest is spent on what may be mounted under it.
 */
export function guessesFor(search: Search, count: number, found?: Guess): Guess[] {
  const { url, finalUrl } = search;
  // The given origin comes first, since a redirect may have led to a login service with its own
  // API.
  const isUpgrade = finalUrl.host === url.host || isOwnOrigin(url.origin, finalUrl);
  const given = isUpgrade ? asReached(url, finalUrl) : url;
  const all = [
    ...guessesAround(given, search, 0),
    ...guessesAround(finalUrl, search, finalUrl.origin === given.origin ? 0 : otherOriginHandicap),
  ];
  const ranked = found
    ? [...otherVersionOf(found, url), ...all.map((guess) => rerank(guess, found))]
    : all;
  const fresh = ranked.filter((guess) => !hasAsked(search, 'GET', guess.url)).sort(byCost);
  // The certain guesses are the first to get a place, but are not tried any sooner for that.
  const certain = fresh.filter((guess) => guess.isCertain);
  const others = fresh.filter((guess) => !guess.isCertain);
  return firstForEachUrl([...certain, ...others])
    .slice(0, count)
    .sort(byCost);
}

function byCost(a: Guess, b: Guess): number {
  return a.cost - b.cost;
}

function firstForEachUrl(guesses: Guess[]): Guess[] {
  const byUrl = new Map<string, Guess>();
  for (const guess of guesses) if (!byUrl.has(guess.url)) byUrl.set(guess.url, guess);
  return [...byUrl.values()];
}

/**
 * Favours the guesses below a description that was found. An application that is mounted there is
 * often of the same framework, so after `/openapi.json` comes `/admin/openapi.json`.
 */
function rerank(guess: Guess, found: Guess): Guess {
  if (guess.root.length <= found.root.length)
    return { ...guess, cost: guess.cost * 4, isCertain: false };
  const isAlike = guess.url.slice(guess.root.length) === found.url.slice(found.root.length);
  return isAlike ? { ...guess, cost: 1 } : guess;
}

/** If `/swagger/v1/swagger.json` was found for a URL under `/v2`, guesses `/swagger/v2/swagger.json`. */
function otherVersionOf(found: Guess, { origin, pathname }: URL): Guess[] {
  const [prefix, version] = upToVersion.exec(pathname) ?? [];
  if (!version) return [];
  const url = found.url.replace(/(?<=[/.])v1(?=[/.])/, version);
  return [{ url, root: origin + prefix, cost: 0, isCertain: true }];
}

function guessesAround(url: URL, { signature, bodies }: Search, handicap: number): Guess[] {
  // What ends in an id and answers with data is a resource, and hardly the root of an application.
  const isResource = bodies.has(url.href) && trailingId.test(trimSlashes(url.pathname));
  const isHinted = ({ hint }: Convention) => hint?.test(signature) ?? false;
  const ordered = [
    ...conventions.filter(isHinted),
    ...conventions.filter((convention) => !isHinted(convention)),
  ];
  return prefixesOf(url).flatMap((prefix, height) => {
    const root = url.origin + prefix;
    const isOrigin = prefix === '';
    const isUrlItself = height === 0;
    const isBetween = !isOrigin && !isUrlItself;
    const isLikelyRoot = isUrlItself ? !isResource : isOrigin;
    const isGivenOrigin = isOrigin && handicap === 0;

    return ordered.map((convention, index) => {
      const { path, always = false } = convention;
      const rank = isBetween ? rankUnderPrefix(path, index) : index + 1;
      const isCommon = conventions.indexOf(convention) < alwaysAtOrigin;
      const isAlwaysTried = always && isLikelyRoot;
      const isCertain = isAlwaysTried || (isCommon && isGivenOrigin);
      return {
        url: root + path,
        root,
        cost: handicap + rank * weightOf(prefix, height),
        isCertain,
      };
    });
  });
}

/** A URL's path and each above it, the deepest first and down to `''`. */
function prefixesOf({ pathname }: URL): string[] {
  const segments = trimSlashes(pathname).split('/').slice(0, maxDepth);
  return segments.map((_, depth) => segments.slice(0, depth + 1).join('/')).reverse();
}

/** The paths that are usual under a prefix come first, and the others follow in their own order. */
function rankUnderPrefix(path: string, index: number): number {
  const usualIndex = usualUnderPrefix.indexOf(path);
  return usualIndex === -1 ? usualUnderPrefix.length + index : usualIndex + 1;
}

/**
 * How unlikely it is that an application's root is at a prefix, `height` segments above the URL.
 */
function weightOf(prefix: string, height: number): number {
  const last = prefix.slice(prefix.lastIndexOf('/') + 1);
  if (prefix === '') return 1;
  if (rootSegment.test(last)) return height === 0 ? 1 : 1.5;
  if (trailingId.test(prefix)) return 12;
  if (height === 0) return 1;
  const isFirstSegment = prefix === `/${last}`;
  return isFirstSegment ? 2 : 4;
}
