import { discard } from '../http/body.js';
import { type Link, ownLinks } from '../http/links.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { examine } from './examine.js';
import { ask, type Search } from './search.js';

type Found = Promise<ResourceTemplates | undefined>;

/** Looks for the description of the application behind the search's URL. */
export async function find(search: Search): Found {
  const { response } = await ask(search, 'HEAD', search.url.href);
  search.landing = new URL(response.url);
  discard(response);
  return followLinks(search, ownLinks(response));
}

/** Fetches what was announced as the description. */
export async function fetchDescription(search: Search, url: string): Found {
  return (await examine(search, await ask(search, 'GET', url), true)).templates;
}

async function followLinks(search: Search, links: Link[]): Found {
  const whole = links.find(isDescriptionLink);
  if (whole) return fetchDescription(search, whole.uri);
  const own = links.find(
    (link) => link.rel === 'describedby' && link.meta?.toLowerCase() === 'resourcetemplate',
  );
  if (!own) return undefined;
  const { response } = await ask(search, 'HEAD', own.uri);
  const index = ownLinks(response).find(isDescriptionLink);
  return index && fetchDescription(search, index.uri);
}

function isDescriptionLink({ rel, meta }: Link): boolean {
  return (
    ['describedby', 'index', 'self'].includes(rel) && meta?.toLowerCase() === 'resourcetemplates'
  );
}
