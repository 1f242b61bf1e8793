import { RouteError } from '../../errors.js';
import { isFormatName } from '../../model/address/suffix.js';
import { valuesOf } from '../../model/schema.js';
import { literalOf } from '../../util/identifiers.js';
import { ownValue } from '../../util/objects.js';
import { misspeltOf } from '../../util/suggest.js';
import { quote } from '../../util/text.js';
import type { Described, Position } from '../position.js';
import { verbs } from '../reserved.js';
import { assign, labelOf, placeForValue, unknownName } from './navigate.js';
import { childFor, detailsOf, namesAt, type Resource } from './resource.js';
import { openedAt, withOpenWord } from './without-template.js';

/** What `node[value]` gets as its key if the value is missing, or is an object. */
const lostValue = /^(?:undefined|null|NaN|\[object \w+\])$/;

/** What `node.word` means when no child has that name: a value, or an open node's segment. */
export function withWord(position: Position, word: string): Position {
  if (lostValue.test(word)) {
    throw new RouteError(
      `${labelOf(position)} was indexed with ${word}. Check where the value comes from; ` +
        `if it really is that text, write (${quote(word)}).`,
    );
  }
  if (position.kind === 'open') return withOpenWord(position, word);

  const place = placeForValue(position);
  if (place && !isTypoForSuffix(...place, word)) {
    const next = assign(...place, word);
    const isDoubtful = isCutShort(position) && childFor(afterGaps(next.resource), word);
    return isDoubtful ? { ...next, doubt: doubtAbout(position, place[1], word) } : next;
  }
  const open = openedAt(position);
  if (open && !misspeltOf(word, namesAt(position.resource))) return withOpenWord(open, word);
  const { methods } = position.resource.template;
  throw unknownName(
    position,
    word,
    verbs.filter((name) => methods.includes(name.toUpperCase())),
  );
}

const usualFormats = /^(?:json\w*|geojson|xml|ya?ml|csv|tsv|html?|txt|text|atom|rss|ics|pdf|js)$/;

/** Beside `/my/account.{format}`, `my.typo` must not pass for a format. `my.json` is one. */
function isTypoForSuffix(
  { resource: { template }, params }: Described,
  name: string,
  word: string,
): boolean {
  if (name !== template.address.suffix) return false;
  const listed = valuesOf(template.parameters.find((parameter) => parameter.name === name)?.schema);
  if (listed) return !listed.map(String).includes(word);
  return !usualFormats.test(word) && (isFormatName(name) || ownValue(params, name) != null);
}

/** Whether a call has left a value missing, as `repos('acme')` does. */
function isCutShort({ latest, resource: { template }, params }: Described): boolean {
  if (!latest.call) return false;
  return (
    template.data.pass_through || template.params.some((name) => ownValue(params, name) == null)
  );
}

/** The resource that further values lead to, if this one is only on the way there. */
function afterGaps(resource: Resource): Resource {
  const [member] = resource.members;
  const isOnTheWay = member && resource.template.data.pass_through && resource.children.size === 0;
  return isOnTheWay ? afterGaps(detailsOf(member).resource) : resource;
}

function doubtAbout(position: Described, name: string, word: string): string {
  return (
    `The call of ${labelOf(position)} gave no ${quote(name)}, so .${word} was taken for it, though it is also the name of a child. ` +
    `Pass the missing value. If it really is ${quote(word)}, write it in the call: (…, ${literalOf(word)}).`
  );
}
