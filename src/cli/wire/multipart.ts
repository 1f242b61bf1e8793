import type { Bytes } from './bytes.js';

/** One part of a multipart body. Its names are as they are sent, with `%22` for a quote. */
export interface Part {
  /** The lines of its headers. */
  head: Bytes;
  name: Bytes | undefined;
  filename: Bytes | undefined;
  type: Bytes | undefined;
  content: Bytes;
  /** Where the content begins in the body. */
  start: number;
}

const boundaryParam = /;\s*boundary="?([^";]+)/i;
const nameParam = /^content-disposition:.*?;\s*name=(?:"([^"]*)"|([^;\s]+))/im;
const filenameParam = /^content-disposition:.*;\s*filename="([^"]*)"/im;
const typeHeader = /^content-type: *(.*)/im;

/** The parts of a body with this Content-Type. `Response.formData()` would lose their headers. */
export function partsOf(body: Bytes, type: string): Part[] {
  const boundary = boundaryParam.exec(type)?.[1];
  if (!boundary) return [];
  const delimiter = `\r\n--${boundary}`;
  // The first delimiter needs no line break before it.
  const [preamble = '', ...sections] = `\r\n${body}`.split(delimiter);
  let end = preamble.length - '\r\n'.length;

  return sections.flatMap((section) => {
    end += delimiter.length + section.length;
    const blankLine = section.indexOf('\r\n\r\n');
    if (blankLine === -1 || section.startsWith('--')) return [];
    const head = section.slice('\r\n'.length, blankLine);
    const content = section.slice(blankLine + '\r\n\r\n'.length);
    const [, quotedName, bareName] = nameParam.exec(head) ?? [];
    return {
      head,
      name: quotedName ?? bareName,
      filename: filenameParam.exec(head)?.[1],
      type: typeHeader.exec(head)?.[1],
      content,
      start: end - content.length,
    };
  });
}
