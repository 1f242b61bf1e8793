import { formatDescription } from '../formats/described-routes/write.js';
import { parseHttpUrl, withoutCredentials } from '../http/urls.js';
import { rebase } from '../model/address/base.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { paramsOf, ResourceTemplates, withDescendants } from '../model/resource-templates.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import type { Invocation } from './arguments.js';
import { listRoutes } from './route-listing.js';
import { searchOperations } from './search.js';
import type { Subject } from './source.js';

/** `pathto routes` */
export async function run(
  { app }: Subject,
  { name, base, params, format, search }: Invocation,
): Promise<void> {
  const { $templates: templates } = app;
  const under = (subject: ResourceTemplates | ResourceTemplate) =>
    withDescendants(subject instanceof ResourceTemplates ? [...subject] : [subject]);
  const subjectIn = (all: ResourceTemplates) => (name === undefined ? all : all.named(name));
  const print = (lines: string[]) => void process.stdout.write(`${lines.join('\n')}\n`);

  const known = paramsOf(name === undefined ? templates : [templates.named(name)]);
  const unknown = Object.keys(params).find((param) => !known.has(param));
  if (unknown !== undefined)
    throw new Error(
      `No route here has the param ${quote(unknown)}.${suggest(unknown, [...known], 'Params')}`,
    );
  const filledIn = (all: ResourceTemplates) =>
    Object.keys(params).length > 0 ? subjectIn(all).partialExpand(params) : subjectIn(all);
  const ownBase = base && withoutCredentials(parseHttpUrl(base, '--base').href);

  if (search !== undefined) {
    const lines = searchOperations(app, search, under(subjectIn(templates)));
    if (lines.length === 0) throw new Error(`No operation fits ${quote(search)}.`);
    return print(lines);
  }
  if (format === undefined && process.stdout.isTTY) {
    return print(
      listRoutes(
        under(filledIn(templates)),
        ownBase ?? templates.base,
        Math.max(40, process.stdout.columns || 80),
      ),
    );
  }
  const based = ownBase ? new ResourceTemplates(rebase(templates.toJSON(), ownBase)) : templates;
  process.stdout.write(await formatDescription(filledIn(based), format ?? 'text'));
}
