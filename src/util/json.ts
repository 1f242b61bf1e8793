// JSON has integers of any size, and a JavaScript number is exact only up to 2^53. Node 20 has no
// JSON.rawJSON, so a large integer passes through JSON's own functions as a marked string.

const mark = `bigint${Math.random().toString(36).slice(2)}:`;
const marked = new RegExp(`"${mark}(-?\\d+)"`, 'g');
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Like `JSON.parse`, but an integer that a number cannot hold is a bigint. */
export function parseExactly(text: string): unknown {
  const rounded = JSON.parse(text);
  if (!/\d{16}/.test(text)) return rounded;
  const withMarks = text.replace(stringOrNumber, (token) =>
    isLargeInteger(token) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(withMarks, (_, value) => {
    const isMarked = typeof value === 'string' && value.startsWith(mark);
    return isMarked ? BigInt(value.slice(mark.length)) : value;
  });
}

function isLargeInteger(token: string): boolean {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}

/** Like `JSON.stringify`, but a bigint is written as a number, with all its digits. */
export function stringifyExactly(
  data: unknown,
  replace: (key: string, value: unknown) => unknown,
  indent?: number,
): string | undefined {
  function withMarks(key: string, given: unknown): unknown {
    const value = replace(key, given);
    return typeof value === 'bigint' ? mark + value : value;
  }
  return JSON.stringify(data, withMarks, indent)?.replace(marked, '$1');
}
