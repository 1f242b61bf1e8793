/** A JSON text sequence puts RS before each value, which is as good as a space here. */
const spaces = new Set([' ', '\n', '\r', '\t', '\x1e']);

/**
 * Finds where each of several JSON values ends, in a text that arrives in pieces. It only counts
 * brackets and quotes, and leaves it to a parser to say whether a value is sound.
 */
export function createValueSplitter() {
  /** The start of a value that has not ended. */
  let pending = '';
  let depth = 0;
  let isInString = false;
  let isEscaped = false;
  /** A number, `true`, `false` or `null` that stands alone, and so ends only where something else begins. */
  let isInWord = false;

  /** Gives whether a string, an object or a list that stands alone ends with this character. */
  function endsWith(character: string): boolean {
    if (isEscaped) isEscaped = false;
    else if (isInString && character === '\\') isEscaped = true;
    else if (character === '"') isInString = !isInString;
    else if (isInString) return false;
    else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
    else isInWord ||= depth === 0 && !spaces.has(character);
    return depth <= 0 && !isInString && '"}]'.includes(character);
  }

  /** Takes the next piece, and gives the text of each value that ends in it. */
  function push(piece: string): string[] {
    const values: string[] = [];
    let start = 0;
    function endAt(end: number): void {
      values.push((pending + piece.slice(start, end)).replaceAll('\x1e', ' '));
      [pending, start, depth, isInWord] = ['', end, 0, false];
    }

    for (let index = 0; index < piece.length; index++) {
      const character = piece.charAt(index);
      if (isInWord && (spaces.has(character) || '{["'.includes(character))) endAt(index);
      if (endsWith(character)) endAt(index + 1);
    }
    // Spaces between values keep a quiet connection open for days, and are not kept.
    const isBetweenValues = depth === 0 && !isInString && !isInWord;
    pending = isBetweenValues ? '' : pending + piece.slice(start);
    return values;
  }

  return { push, rest: () => pending };
}
