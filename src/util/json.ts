// JSON has integers of any size, and a JavaScript number is exact only up to 2^53. Node 20 has no
// JSON.rawJSON, so a large integer passes through JSON's own functions as a marked string.

const mark = `bigint${Math.random().toString(36).slice(2)}:`;
const marked = new RegExp(`"${mark}(-?\\d+)"`, 'g');
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Like `JSON.parse`, but an integer that a number cannot hold is a bigint. */
export function parseExactly(text: string): unknown {
  const rounded = JSON.parse(text);
  if (!/\d{16}/.test(text)) return rounded;
  const isLarge = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(
    text.replace(stringOrNumber, (token) => (isLarge(token) ? `"${mark}${token}"` : token)),
    (_, value) =>
      typeof value === 'string' && value.startsWith(mark)
        ? BigInt(value.slice(mark.length))
        : value,
  );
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
