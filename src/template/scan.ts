/** One piece of a URI: fixed text, a run of free text, or a run between fixed texts. */
export interface PatternToken {
  prefix: string;
  /** The characters that end the run. Undefined if the token has no run. */
  stops: string | undefined;
  suffix: string;
  /** Whether the token may be absent as a whole. */
  optional: boolean;
}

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
    const { prefix, stops, suffix } = token;
    const from = frame.start + prefix.length;
    if (frame.end === unstarted) {
      if (isRepeat(index, frame.start, started)) return undefined;
      frame.end = text.startsWith(prefix, frame.start) ? from : tryAbsent;
    }
    while (frame.end >= 0) {
      if (
        stops === undefined ||
        frame.end === text.length ||
        stops.includes(text.charAt(frame.end))
      ) {
        frame.end = tryEmpty;
      } else if (isRepeat(index, ++frame.end, ended)) {
        // An earlier attempt failed from this very place. Trying it again would take quadratic
        // time.
        frame.end = tryEmpty;
      } else if (fits(suffix, index, frame.end)) {
        runs[index] = text.slice(from, frame.end);
        return frame.end + suffix.length;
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

/** A token being tried: where it starts, and where its run now ends or else its stage. */
interface Frame {
  start: number;
  end: number;
}

const [unstarted, tryEmpty, tryAbsent, exhausted] = [-1, -2, -3, -4];
const [started, ended] = [1, 2];
const maxLookAhead = 4;
