import { isUtf8 } from 'node:buffer';
import type { Call } from '../../http/types.js';
import { printable } from '../../util/text.js';
import { createMask, withVariables } from './secrets.js';

/** Linux takes no argument of over 128 KiB. The shell's own printf has no such limit. */
const maxArgument = 100_000;
const maxPrinted = 1024 * 1024;

/** A request as a curl command for a POSIX shell, on one line. */
export async function curlOf(call: Call): Promise<string> {
  const { method, url, headers, body } = call.request;
  const mask = createMask(call);
  // This gives a form its bytes and its Content-Type, as fetch would.
  const message = new Response(body, { headers });
  const bytes = Buffer.from(await message.arrayBuffer());
  const fields = mask
    .headers(message.headers)
    .map(([name, value]) => (value ? `${name}: ${value}` : `${name};`));
  // Otherwise curl would call the body a form.
  if (body !== undefined && !message.headers.has('content-type')) fields.push('content-type:');
  const curl = [
    `curl ${/[[\]{}]/.test(url.href) ? '--globoff ' : ''}-X ${word(method)} ${word(mask.url(url.href))}`,
    ...fields.map((field) => `-H ${word(field)}`),
  ].join(' ');

  if (body === undefined) return curl;
  if (bytes.length > maxPrinted) return `${curl} --data-binary @"$PATHTO_BODY_FILE"`;
  const text = bytes.toString();
  return isUtf8(bytes) && printable(text) === text && bytes.length < maxArgument
    ? `${curl} --data-raw ${word(mask.body(text))}`
    : `${printf(mask.body(bytes.toString('latin1')))} | ${curl} --data-binary @-`;
}

/** One argument, in which the shell expands nothing but our variables. */
function word(text: string): string {
  if (/^[A-Z]+$/.test(text)) return text;
  const quoted = (part: string) =>
    printable(part) === part ? `'${part.replaceAll("'", "'\\''")}'` : `"$(${printf(part)})"`;
  return withVariables(text, quoted, (name) => `"$${name}"`) || "''";
}

/** A command that writes any bytes, which are given as one character each. */
function printf(bytes: string): string {
  const variables: string[] = [];
  // All but plain ASCII is escaped, and so is what means something to the shell or to printf.
  const octal = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const format = withVariables(
    bytes,
    (part) => part.replace(/[^ -~]|['%\\]|^-/g, octal),
    (name) => {
      variables.push(` "$${name}"`);
      return '%s';
    },
  );
  return `printf '${format}'${variables.join('')}`;
}
