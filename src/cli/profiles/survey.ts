import { isRefusal } from '../../discovery/search.js';
import { TimeoutError } from '../../errors.js';
import type { Step } from '../../http/types.js';
import { showUrl } from '../../http/urls.js';
import { messageOf } from '../../util/text.js';
import { type Discoverer, isNotFound, type Subject, Unreachable } from '../source.js';
import { noFlags } from '../target.js';
import { memoryFor, recalling } from './recall.js';
import { loadProfile, type OpenProfile } from './use.js';

/** What a first look at a profile's server has shown. */
export interface Survey {
  subject?: Subject;
  /** Set if it is certain that the server has no description. */
  hasNone?: boolean;
  isUnreachable?: boolean;
  /** Set if the server has asked for a password by Basic. */
  wantsBasic?: boolean;
  /** The same for the user, as a sentence. */
  summary: string;
}

/** Looks for a profile's description, so that the first real run need not. */
export async function survey(profile: OpenProfile): Promise<Survey> {
  const { name, target, login } = profile;
  const statuses = new Map<string, number>();
  let wantsBasic = false;
  const noteStatus: Step = async (call, next) => {
    const sent = await next(call);
    statuses.set(`${call.request.method} ${call.journey.last.url}`, sent.response.status);
    wantsBasic ||= /^basic\b/i.test(sent.response.headers.get('www-authenticate') ?? '');
    return sent;
  };
  const discover: Discoverer = (searched, options, needs) =>
    recalling(name)(searched, options, { ...needs, steps: [noteStatus] });

  try {
    const subject = await loadProfile(profile, noFlags, { withSchemas: true, discover });
    const url = subject.place && showUrl(subject.place.url);
    return { subject, wantsBasic, summary: url ? `Its description is at ${url}.` : '' };
  } catch (error) {
    if (error instanceof Unreachable || error instanceof TimeoutError)
      return {
        isUnreachable: true,
        summary: `${messageOf(error).replace(/\.$/, '')}. It is searched at its first use.`,
      };
    if (!isNotFound(error)) throw error;
    const hasCredentials = login !== undefined || target.headers.length > 0;
    const doubt = doubtAbout([...statuses.values()], hasCredentials);
    if (doubt) return { wantsBasic, summary: `Found no description, but the server ${doubt}` };
    // A description that was there before is more likely to be missing for now than gone for good.
    if (target.description || (await memoryFor(name, target))) throw error;
    return { hasNone: true, summary: 'It has no description, so it is used as with --open.' };
  }
}

/** Why a server that showed no description may still have one, as the end of a sentence. */
function doubtAbout(statuses: number[], hasCredentials: boolean): string | undefined {
  if (statuses.some((status) => status >= 500 || status === 429))
    return 'failed at some requests. If it has none, add the profile again with --open.';
  // A firewall may answer 403 at some of the guessed paths, whatever the credentials.
  const wasRefused = hasCredentials
    ? statuses.includes(401) || statuses.every((status) => isRefusal({ status }))
    : statuses.some((status) => isRefusal({ status }));
  if (!wasRefused) return undefined;
  return hasCredentials
    ? 'refused the credentials. pathto login searches again.'
    : 'wants a login. pathto login searches again.';
}
