import { publicTextAt } from '../../chain/addresses.js';
import { chainTo, variableFor } from '../../chain/help/call.js';
import { positionOfNode } from '../../chain/node.js';
import { rootResource } from '../../chain/steps/resource.js';
import type { Place } from '../../discovery/place.js';
import { showUrl } from '../../http/urls.js';
import { printable } from '../../util/text.js';
import type { Subject } from '../source.js';
import { paint } from '../terminal.js';

/** What `app` is, and a first thing to type that works for this application. */
export function greeting({ app, place }: Subject): string {
  const position = positionOfNode(app);
  const address = position ? publicTextAt(position) : '';
  if (position?.kind === 'open')
    return `app is ${address}, where any word is a segment of the path.\n.help says more, and Ctrl+D leaves.\nTry: await app.get()\n`;
  const resources = app.$templates.all().filter(({ data }) => !data.pass_through);
  const hasOrigin = address.startsWith('http');
  const chains = resources
    .filter(
      ({ methods, params }) =>
        params.length === 0 && (methods.length === 0 || methods.includes('GET')),
    )
    .map((template) => chainTo(rootResource(app.$templates), template, undefined, variableFor));
  const chain =
    chains.find((candidate) => candidate && candidate !== 'app') ?? chains.find(Boolean);
  const first = chain && hasOrigin ? `await ${chain}.get()` : (chain ?? 'app');
  const count = `${resources.length} ${resources.length === 1 ? 'resource' : 'resources'}`;
  return [
    hasOrigin
      ? `app is ${address}, with ${count}.`
      : `app has ${count}. To send requests, start with --base URL.`,
    ...(place ? [originOfDescription(place)] : []),
    'Tab completes, .find WORDS searches, .help says more, and Ctrl+D leaves.',
    `Try: ${paint(process.stdout, 'bold', printable(first))}`,
    '',
  ].join('\n');
}

function originOfDescription({ url, reading }: Place): string {
  return reading.as === 'links'
    ? `It has no description, and these are the links of ${showUrl(url)}`
    : `Its description is at ${showUrl(url, Infinity)}`;
}
