/** One part of a multipart form. */
export interface FormPart {
  name: string;
  content: string | Blob;
  /** The media type that is described for it. A file's own type wins. */
  type: string | undefined;
}

/**
 * A multipart body. FormData can give a type only to a file, and servers look for a file elsewhere
 * than for a field. So a form with a described type is written here, as a Blob that reads its files
 * when it is sent.
 */
export function toMultipart(parts: readonly FormPart[]): FormData | Blob {
  if (parts.every(({ type }) => type === undefined)) {
    const data = new FormData();
    for (const { name, content } of parts) data.append(name, content);
    return data;
  }
  return asBlob(parts);
}

/** A FormData as fetch would write it, but with a size that is known before it is sent. */
export function formDataAsBlob(data: FormData): Blob {
  const withCrLf = (text: string) => text.replace(/\r?\n|\r/g, '\r\n');
  const partOf = ([name, value]: [string, string | Blob]): FormPart => ({
    name: withCrLf(name),
    content: typeof value === 'string' ? withCrLf(value) : value,
    type: undefined,
  });
  return asBlob(Array.from(data, partOf));
}

function asBlob(parts: readonly FormPart[]): Blob {
  // In lower case, since a Blob's type is.
  const random = crypto.getRandomValues(new Uint32Array(4));
  const boundary = `pathto-${Array.from(random, (number) => number.toString(36)).join('')}`;
  const pieces = parts.flatMap((part) => [
    `--${boundary}\r\n${headOf(part)}\r\n\r\n`,
    part.content,
    '\r\n',
  ]);
  return new Blob([...pieces, `--${boundary}--\r\n`], {
    type: `multipart/form-data; boundary=${boundary}`,
  });
}

function headOf({ name, content, type }: FormPart): string {
  const disposition = `Content-Disposition: form-data; name=${quoted(name)}`;
  if (typeof content === 'string')
    return type ? `${disposition}\r\nContent-Type: ${type}` : disposition;
  const filename = quoted((content as File).name || 'blob');
  return `${disposition}; filename=${filename}\r\nContent-Type: ${content.type || type || 'application/octet-stream'}`;
}

/** As the HTML standard escapes a name, so that it cannot end its header. */
function quoted(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
