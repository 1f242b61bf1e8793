import { DescriptionError } from '../../errors.js';
import { decodeBytes } from '../../util/encoding.js';
import { lineAt, quote } from '../../util/text.js';

const xmlEncoding = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/;

/**
 * The text of a saved or downloaded description. What the bytes say of themselves comes first:
 * a byte-order mark, the zeros of UTF-16, an XML declaration. Then `charset`, and then UTF-8.
 */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? charset ?? 'utf-8';
  if (encoding === 'utf-32')
    throw new DescriptionError('The description is in UTF-32. Save it as UTF-8.');
  try {
    return decodeBytes(bytes, encoding, true);
  } catch (cause) {
    if ((cause as Error).name === 'RangeError') {
      throw new DescriptionError(
        `The description declares the unknown encoding ${quote(encoding)}`,
        { cause },
      );
    }
    const text = new TextDecoder(encoding).decode(bytes);
    throw new DescriptionError(
      `Line ${lineAt(text, text.indexOf('\ufffd'))} of the description is not valid ${encoding}. Save it as UTF-8.`,
      { cause },
    );
  }
}

/** Without a byte-order mark, the zeros around a first character in ASCII show the encoding. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const hasAt = (offset: number, expected: number[]) =>
    expected.every((byte, index) => bytes[offset + index] === byte);
  if (hasAt(0, [0, 0]) || hasAt(2, [0, 0])) return 'utf-32';
  if (hasAt(0, [0xef, 0xbb, 0xbf])) return 'utf-8';
  if (hasAt(0, [0xff, 0xfe]) || bytes[1] === 0) return 'utf-16le';
  if (hasAt(0, [0xfe, 0xff]) || bytes[0] === 0) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const name = xmlEncoding.exec(start)?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return name && /^utf-?16/i.test(name) ? 'utf-8' : name;
}
