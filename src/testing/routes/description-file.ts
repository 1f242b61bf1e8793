import { pathToFileURL } from 'node:url';
import { ProtocolError, RouteError } from '../../errors.js';
import { isTable } from '../../formats/read.js';
import { kindOf } from '../../util/objects.js';
import type { TestClientOptions } from '../options.js';
import type { Routes } from './of-application.js';

const urlStart = /^(?:file|https?):/i;
/** The text of JSON or YAML, which is no file's name. */
const content = /^\s*[[{]|\n/;

/**
 * Finds the routes, where either `description` or `descriptionUrl` may name a file. A `descriptionUrl`
 * such as `./openapi.yaml` is first an address of the server, and a file only if nothing is there.
 */
export async function withDescriptionFile(
  given: TestClientOptions,
  find: (options: TestClientOptions) => Promise<Routes>,
): Promise<Routes> {
  const options = withFileAsUrl(given);
  try {
    return await find(options);
  } catch (error) {
    const path = options.descriptionUrl;
    if (!(error instanceof ProtocolError) || typeof path !== 'string') throw error;
    if (!(await import('node:fs')).existsSync(path)) throw error;
    return find({ ...options, descriptionUrl: pathToFileURL(path) });
  }
}

/** The options, with a `description` that only says where one is turned into `descriptionUrl`. */
function withFileAsUrl(options: TestClientOptions): TestClientOptions {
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
