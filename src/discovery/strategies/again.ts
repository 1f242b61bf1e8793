import { jsonTypeOf } from '../../http/body/read.js';
import { isPlainObject } from '../../util/objects.js';
import { readScript } from '../docs-page/read.js';
import type { Place } from '../place.js';
import { examine } from '../reading/examine.js';
import type { Lookup } from '../reading/files.js';
import { ask, type Search } from '../search.js';
import { fetchDescription } from './announced.js';
import { byJsonHome } from './json-home.js';
import { describeRoot, linksOfRoot } from './link-root.js';

/** Reads a description where an earlier search found it. Undefined if it is no longer there. */
export function lookAgain(search: Search, place: Place): Lookup {
  const { url, reading, landing, wantsAuth, signature } = place;
  Object.assign(search, { finalUrl: new URL(landing), wantsAuth, signature });
  switch (reading.as) {
    case 'document':
      return fetchDescription(search, url, reading.isAnnounced ? 'announced' : 'guess');
    case 'script':
      return readScript(search, new URL(reading.script), new URL(url));
    case 'json-home':
      return byJsonHome(search, [url]);
    case 'links':
      return readRoot(search, url);
  }
}

async function readRoot(search: Search, url: string): Lookup {
  const answer = await ask(search, 'GET', url);
  const { description, data } = await examine(search, answer, 'guess');
  const hasLinks = isPlainObject(data) && linksOfRoot(url, data).length > 0;
  return hasLinks ? describeRoot(url, { data, type: jsonTypeOf(answer.response) }) : description;
}
