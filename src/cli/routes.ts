import type { App } from '../chain/types.js';
import { formatDescription } from '../formats/described-routes/write.js';
import { parseHttpUrl, withoutCredentials } from '../http/urls.js';
import { rebase } from '../model/address/base.js';
import { paramsOf, ResourceTemplates } from '../model/resource-templates.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import type { Invocation } from './arguments.js';

/** `pathto routes` */
export async function run(
  { $templates: templates }: App,
  { name, base, params, format }: Invocation,
): Promise<void> {
  const based =
    base === undefined
      ? templates
      : new ResourceTemplates(
          rebase(templates.toJSON(), withoutCredentials(parseHttpUrl(base, '--base').href)),
        );
  const subject = name === undefined ? based : based.named(name);

  const known = paramsOf(subject instanceof ResourceTemplates ? subject : [subject]);
  const names = Object.keys(params);
  const unknown = names.find((param) => !known.has(param));
  if (unknown !== undefined) {
    throw new Error(
      `No route here has the param ${quote(unknown)}.${suggest(unknown, [...known], 'Params')}`,
    );
  }
  process.stdout.write(
    await formatDescription(names.length > 0 ? subject.partialExpand(params) : subject, format),
  );
}
