import { DescriptionError } from '../../errors.js';
import { textOf } from '../../http/body/read.js';
import { resolveLink } from '../../http/urls.js';
import { checkSize } from '../../model/limits.js';
import { isPlainObject } from '../../util/objects.js';
import { splitOnce, trimSlashes } from '../../util/text.js';
import type { Reading } from '../place.js';
import { download } from '../reading/download.js';
import { examine } from '../reading/examine.js';
import type { Lookup } from '../reading/files.js';
import { type Description, parseText, readFound, unreadable } from '../reading/files.js';
import { covers, hasResourcesBelow } from '../reading/fits-url.js';
import { baseUrlOf, decodeEntities, elementsOf, type HtmlElement } from '../reading/html.js';
import {
  type Answer,
  asDeadEnd,
  ask,
  hasAsked,
  hasBudget,
  isRefusal,
  passOver,
  type Search,
} from '../search.js';
import { type Clues, isAddressKey, scan } from './script.js';

const viewers = /swagger-?ui|redoc|scalar|api-reference|rapi-?doc|elements-api|spec-url/i;
/** The file names of the viewers' own code and libraries, which hold no configuration. */
const viewerCode =
  /bundle|preset|standalone|swagger-ui(?:\.min)?\.js|redoc(?:\.min)?\.js|rapidoc-min|web-components|jquery|scalar\.js/i;
/** What the viewers show until they are configured. */
const samples =
  /^https?:\/\/(?:petstore\d*\.swagger\.io|redocly\.github\.io)\/|@scalar\/(?:apis\/)?galaxy/i;
const aboutDocs = /swagger|redoc|scalar|openapi|api-?reference|rapi-?doc|spec|urls/i;
/** Attributes that may hold a configuration or a whole description, as `data-configuration` does. */
const configAttribute = /config|spec|document/;
const maxAddresses = 12;

/**
 * The description that a page of Swagger UI, Redoc, Scalar, RapiDoc or Stoplight Elements shows.
 */
export async function readDocsPage(
  search: Search,
  html: string,
  { response, entry }: Answer,
): Lookup {
  if (!viewers.test(html)) return undefined;
  const page = new URL(response.url);
  const elements = elementsOf(html);
  const base = baseUrlOf(elements, page.href);
  const own = cluesInPage(elements, page);
  const isSilent = own.inline.length + addressesOf(own, base).length === 0;
  const script = isSilent ? initializerOf(elements, new URL(base)) : undefined;
  const clues = script ? await cluesInInitializer(search, script) : own;
  // A redirect to the page may have dropped the query that the caller gave.
  const queries = [page, search.url].map(({ searchParams }) => searchParams);
  const asked = queries
    .map((query) => query.get('urls.primaryName') ?? query.get('api'))
    .find(Boolean);
  clues.primaryName = asked ?? clues.primaryName;

  const [inline] = clues.inline;
  if (inline !== undefined) return readInline(search, inline, page, script);
  const addresses = addressesOf(clues, applicationOf(clues, page) ?? base);
  if (addresses.length === 0) entry.outcome += ' that names no description';
  return firstFitting(search, addresses, { base, asked: clues.primaryName });
}

/** The description inside a script of a page, where an earlier search found it. */
export async function readScript(search: Search, script: URL, page: URL): Lookup {
  const [inline] = (await cluesInInitializer(search, script)).inline;
  return inline === undefined ? undefined : readInline(search, inline, page, script);
}

async function readInline(search: Search, text: string, page: URL, script?: URL): Lookup {
  const reading: Reading = script
    ? { as: 'script', script: script.href }
    : { as: 'document', isAnnounced: false, wasRedirected: false };
  try {
    return await readFound(search, await parseText(search, text), page, reading);
  } catch (cause) {
    throw cause instanceof DescriptionError ? unreadable(page.href, cause) : cause;
  }
}

function cluesInPage(elements: readonly HtmlElement[], page: URL): Clues {
  const clues: Clues = { inline: [], addresses: [] };
  for (const element of elements) {
    for (const [name, value] of Object.entries(element.attributes)) {
      if (isAddressKey(name)) clues.addresses.push({ href: value });
      else if (configAttribute.test(name)) scan(value, clues);
    }
    if (isDocsScript(element)) scan(unescaped(element.text), clues);
  }
  const asked = page.searchParams.get('url');
  return asked ? { inline: [], addresses: [{ href: asked }] } : clues;
}

/** A script that is about something else, such as analytics, may have a `url` too. */
function isDocsScript({ attributes, text }: HtmlElement): boolean {
  return attributes.type !== 'application/ld+json' && aboutDocs.test(`${attributes.id} ${text}`);
}

/** Hono's older Scalar page escapes even the JSON in its script, as `{&quot;url&quot;:…}`. */
function unescaped(script: string): string {
  const isEscaped = script.includes('&quot;:') && !script.includes('":');
  return isEscaped ? decodeEntities(script) : script;
}

/** Of a page's own script files, the one that most likely configures the viewer. */
function initializerOf(elements: readonly HtmlElement[], base: URL): URL | undefined {
  const fileNameOf = ({ pathname }: URL) => pathname.slice(pathname.lastIndexOf('/') + 1);
  const scripts = elements
    .filter(({ name }) => name === 'script')
    .map(({ attributes: { src } }) => (src ? resolveLink(src, base) : undefined))
    .filter((url) => url !== undefined)
    .filter((url) => url.origin === base.origin && !viewerCode.test(fileNameOf(url)));
  const named = (pattern: RegExp) => scripts.find(({ pathname }) => pattern.test(pathname));
  return named(/initializer|ui-init/i) ?? named(/init|index/i) ?? scripts.at(-1);
}

/**
 * Reads a script such as `swagger-initializer.js`. It is never guessed at without its page, since
 * some servers fill it in only once the page has been fetched.
 */
async function cluesInInitializer(search: Search, script: URL): Promise<Clues> {
  const clues: Clues = { inline: [], addresses: [] };
  if (hasAsked(search, 'GET', script.href) || !hasBudget(search)) return clues;
  const answer = await ask(search, 'GET', script.href, { retry: 0 }).catch(asDeadEnd(search));
  if (!answer?.response.ok) return clues;
  const bytes = await download(search, answer.response, search.maxBytes).catch(
    passOver(answer.entry),
  );
  if (!bytes) return clues;
  checkSize(bytes.length, search.maxBytes);
  scan(textOf(answer.response, bytes), clues);
  return clues;
}

/** Scalar for ASP.NET Core resolves its addresses against the application, and not the page. */
function applicationOf({ pagePath }: Clues, { origin, pathname }: URL): string | undefined {
  if (pagePath === undefined) return undefined;
  const prefix = pathname.endsWith(pagePath) ? pathname.slice(0, -pagePath.length) : '';
  return `${origin}${prefix}/`;
}

/** The URLs to try: the one that was asked for by name, then the default, then the others. */
function addressesOf({ addresses, primaryName }: Clues, base: string): string[] {
  const asked = addresses.filter(({ names }) => names?.includes(primaryName ?? ''));
  const defaults = addresses.filter(({ isDefault }) => isDefault);
  const folder = `${trimSlashes(splitOnce(base, '?')[0])}/`;
  const urls = [...asked, ...defaults, ...addresses]
    .filter(({ href }) => href !== '')
    .flatMap(
      ({ href, isBelowPage }) =>
        resolveLink(href, new URL(isBelowPage ? folder : base))?.href ?? [],
    );
  return [...new Set(urls)].filter((url) => !samples.test(url)).slice(0, maxAddresses);
}

interface DocsPage {
  /** What its addresses are relative to. */
  base: string;
  /** The name of the description that it is to show. */
  asked: string | undefined;
  /** Set once its configuration has been fetched, which names no further one. */
  isConfigured?: boolean;
}

/**
 * Of a page's several descriptions, the first is taken, unless another has the URL that was given.
 */
async function firstFitting(search: Search, addresses: string[], page: DocsPage): Lookup {
  const isGivenPage = [search.url, search.finalUrl].some(
    ({ pathname }) =>
      pathname === '/' || trimSlashes(pathname) === trimSlashes(new URL(page.base).pathname),
  );
  const others: Description[] = [];
  for (const url of addresses) {
    const found = await fetchNamed(search, url, page);
    if (found && (isGivenPage || covers(found.templates, search))) return found;
    if (found) others.push(found);
  }
  return others.find(({ templates }) => hasResourcesBelow(templates, search)) ?? others[0];
}

async function fetchNamed(search: Search, url: string, page: DocsPage): Lookup {
  if (!hasBudget(search)) return undefined;
  const answer = await ask(search, 'GET', url).catch(asDeadEnd(search));
  if (answer && isRefusal(answer.response)) search.isDescriptionProtected = true;
  const { description, data } = (answer && (await examine(search, answer, 'linked'))) ?? {};
  if (description || page.isConfigured || !isPlainObject(data)) return description;
  // springdoc's page names Swagger UI's configuration, and that names the description.
  const clues: Clues = { inline: [], addresses: [] };
  scan(JSON.stringify(data), clues);
  clues.primaryName = page.asked ?? clues.primaryName;
  const others = addressesOf(clues, page.base).filter((other) => other !== url);
  return firstFitting(search, others, { ...page, isConfigured: true });
}
