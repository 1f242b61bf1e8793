/** One piece of a URI: fixed text, a run of free text, or a run between fixed texts. */
export interface PatternToken {
  prefix: string;
  /** The characters that end the run. Undefined if the token has no run. */
  stops: string | undefined;
  suffix: string;
  /** Whether the token may be absent as a whole. */
  optional: boolean;
}

/** A token being tried: where it starts, and where its run ends so far or else its stage. */
interface Frame {
  start: number;
  end: number;
}

// The stages of a token. It tries ever longer runs, then an empty run, and then being absent.
// They are negative, so that `Frame.end` cannot take them for a position.
const unstarted = -1;
const tryEmpty = -2;
const tryAbsent = -3;
const exhausted = -4;

// What a token has done at a position, as bits.
const started = 1;
const ended = 2;

const maxLookAhead = 4;

/**
 * Cuts a text into the tokens' runs, with undefined for an absent token, or gives undefined if it
 * does not fit. Each run is as short as the rest allows, and empty or absent only as a last resort.
 *
 * A regular expression would backtrack for polynomial time on a near miss. This search tries each
 * end of each token at most twice, so it is linear in the text.
 */
export function scan(
  tokens: readonly PatternToken[],
  text: string,
): (string | undefined)[] | undefined {
  const runs: (string | undefined)[] = [];
  const stack: Frame[] = [{ start: 0, end: unstarted }];
  // By token and position. Made only once a token has failed, which most texts never cause.
  const tried: (Uint8Array | undefined)[] = [];

  for (let frame = stack[0]; frame; frame = stack.at(-1)) {
    const index = stack.length - 1;
    const token = tokens[index];
    if (!token && frame.start === text.length) return runs;

    const next = token && advance(token, index, frame);
    if (next !== undefined) stack.push({ start: next, end: unstarted });
    else {
      stack.pop();
      tried[index] ??= new Uint8Array(text.length + 1);
    }
  }
  return undefined;

  /** Notes that a token has started or ended at a position, and tells whether it had before. */
  function isRepeat(index: number, position: number, event: number): boolean {
    const events = tried[index];
    if (!events) return false;
    const before = events[position] ?? 0;
    events[position] = before | event;
    return (before & event) !== 0;
  }

  /** Makes the token's next choice, and gives the position after it. */
  function advance(token: PatternToken, index: number, frame: Frame): number | undefined {
    const { prefix, suffix } = token;
    const from = frame.start + prefix.length;
    if (frame.end === unstarted) {
      if (isRepeat(index, frame.start, started)) return undefined;
      frame.end = text.startsWith(prefix, frame.start) ? from : tryAbsent;
    }
    if (frame.end >= 0) {
      const end = nextEnd(token, index, frame.end);
      frame.end = end ?? tryEmpty;
      if (end !== undefined) {
        runs[index] = text.slice(from, end);
        return end + suffix.length;
      }
    }
    if (frame.end === tryEmpty) {
      frame.end = tryAbsent;
      runs[index] = '';
      if (text.startsWith(suffix, from)) return from + suffix.length;
    }
    if (frame.end === tryAbsent) {
      frame.end = exhausted;
      runs[index] = undefined;
      if (token.optional) return frame.start;
    }
    return undefined;
  }

  /** The next place after `previous` at which the token's run could end. */
  function nextEnd(token: PatternToken, index: number, previous: number): number | undefined {
    const { stops, suffix } = token;
    if (stops === undefined) return undefined;
    let end = previous;
    while (end < text.length && !stops.includes(text.charAt(end))) {
      end++;
      // An earlier attempt failed from this very place. Trying it again would take quadratic time.
      if (isRepeat(index, end, ended)) return undefined;
      if (fits(suffix, index, end)) return end;
    }
    return undefined;
  }

  /** Looks ahead to the next fixed text, which spares the search most wrong choices. */
  function fits(suffix: string, index: number, end: number): boolean {
    if (!text.startsWith(suffix, end)) return false;
    const after = end + suffix.length;
    for (let ahead = index + 1; ; ahead++) {
      const token = tokens[ahead];
      if (!token) return after === text.length;
      if (ahead > index + maxLookAhead || text.startsWith(token.prefix, after)) return true;
      if (!token.optional) return false;
    }
  }
}
