import { DescriptionError } from '../errors.js';
import { checkSize, defaultMaxDescriptionBytes } from '../model/limits.js';
import { isTable } from './read.js';
import { decodeText } from './text/decode.js';
import { parseJson } from './text/json.js';

/** `{"`, `{}`, `[]` or `[{"`. A bracket alone could also begin YAML, as in `{ openapi: 3.1.0 }`. */
const jsonStart = /^(?:\{\s*["}]|\[\s*(?:\]|\{\s*["}]))/;
const commentStart = /^\/[/*]\s/;
const htmlStart = /^\s*<(?:!doctype\s+html|html|head|body)\b/i;

/** Parses JSON, YAML or XML, whatever the data then turns out to be. A table stays text. */
export async function parseData(
  source: string | Uint8Array | ArrayBuffer,
  maxBytes = defaultMaxDescriptionBytes,
): Promise<unknown> {
  const text = textOf(source, maxBytes);
  const start = startOf(text);
  if (start === '') throw new DescriptionError('The description is empty');
  if (isHtml(start)) throw new DescriptionError('This is an HTML page, not a description');
  if (start.startsWith('<'))
    return (await import('./described-routes/xml-reader.js')).parseXml(text);
  if (isJson(start)) return parseJson(text);
  if (commentStart.test(start))
    throw new DescriptionError('Line 1 is a comment, which JSON does not allow');
  if (start.startsWith('```'))
    throw new DescriptionError('Line 1 is a Markdown fence. Save only what is inside it.');
  if (isTable(text)) return text;
  return (await import('./text/yaml.js')).parseYaml(text, maxBytes);
}

export function isHtml(start: string): boolean {
  return htmlStart.test(start);
}

/** Whether `parseData` takes a text for JSON. */
export function isJson(text: string): boolean {
  return jsonStart.test(startOf(text));
}

function startOf(text: string): string {
  return text.trimStart().slice(0, 100);
}

function textOf(source: string | Uint8Array | ArrayBuffer, maxBytes: number): string {
  if (typeof source === 'string') {
    // A character takes one to three bytes. Counting them means a pass over the text, so it is
    // done only if the length leaves open whether the text is within the limit.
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
