import { DescriptionError } from '../errors.js';
import { checkSize, defaultMaxDescriptionBytes } from '../model/limits.js';
import { isTable } from './read.js';
import { decodeText } from './text/decode.js';
import { parseJson } from './text/json.js';

/** Parses JSON, YAML or XML, whatever the data then turns out to be. A table stays text. */
export async function parseData(
  source: string | Uint8Array | ArrayBuffer,
  maxBytes = defaultMaxDescriptionBytes,
): Promise<unknown> {
  const text = textOf(source, maxBytes);
  const start = text.slice(Math.max(0, text.search(/\S/))).slice(0, 100);
  if (start.trim() === '') throw new DescriptionError('The description is empty');
  if (isHtml(start)) throw new DescriptionError('This is an HTML page, not a description');
  if (start.startsWith('<'))
    return (await import('./described-routes/xml-reader.js')).parseXml(text);
  if (/^(?:\{\s*["}]|\[\s*(?:\]|\{\s*["}]))/.test(start)) return parseJson(text);
  if (/^\/[/*]\s/.test(start))
    throw new DescriptionError('Line 1 is a comment, which JSON does not allow');
  if (start.startsWith('```'))
    throw new DescriptionError('Line 1 is a Markdown fence. Save only what is inside it.');
  if (isTable(text)) return text;
  return (await import('./text/yaml.js')).parseYaml(text, maxBytes);
}

export function isHtml(start: string): boolean {
  return /^\s*<(?:!doctype\s+html|html|head|body)\b/i.test(start);
}

function textOf(source: string | Uint8Array | ArrayBuffer, maxBytes: number): string {
  if (typeof source === 'string') {
    // Counting the bytes means a pass over the text, which only a close call is worth.
    const isClose = source.length <= maxBytes && source.length * 3 > maxBytes;
    checkSize(isClose ? new Blob([source]).size : source.length, maxBytes);
    return source.startsWith('\ufeff') ? source.slice(1) : source;
  }
  if (typeof source?.byteLength !== 'number') {
    throw new DescriptionError(
      'parseDescription() takes text or bytes. Parsed data goes to readDescription().',
    );
  }
  checkSize(source.byteLength, maxBytes);
  return decodeText(ArrayBuffer.isView(source) ? source : new Uint8Array(source));
}
