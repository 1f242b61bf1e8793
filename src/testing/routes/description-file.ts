import { pathToFileURL } from 'node:url';
import { RouteError } from '../../errors.js';
import { isTable } from '../../formats/read.js';
import { kindOf } from '../../util/objects.js';
import type { TestClientOptions } from '../options.js';

const urlStart = /^(?:file|https?):/i;
/** The text of JSON or YAML, which is no file's name. */
const content = /^\s*[[{]|\n/;

/** The options, with a `description` that only says where one is turned into `descriptionUrl`. */
export function withFileAsUrl(options: TestClientOptions): TestClientOptions {
  const location = locationIn(options.description);
  if (location === undefined) return options;
  if (options.descriptionUrl)
    throw new RouteError('description and descriptionUrl each name a description. Pass only one.');
  return { ...options, description: undefined, descriptionUrl: location };
}

function locationIn(description: unknown): string | URL | undefined {
  // Under jsdom, a URL that Node made is no instance of the global class.
  if (kindOf(description) === 'URL') return String(description);
  if (typeof description !== 'string' || content.test(description) || isTable(description))
    return undefined;
  return urlStart.test(description) ? description : pathToFileURL(description);
}
