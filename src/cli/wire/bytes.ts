/** A string with one character for each byte, which is how fetch holds the value of a header. */
export type Bytes = string;

/** More than this would flood a terminal, so it is left for the user to put in a file. */
export const maxPrinted = 1024 * 1024;

/** The UTF-8 of a text. */
export function toBytes(text: string): Bytes {
  return Buffer.from(text).toString('latin1');
}

export function toText(bytes: Bytes): string {
  return Buffer.from(bytes, 'latin1').toString();
}
