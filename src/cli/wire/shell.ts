import { isUtf8 } from 'node:buffer';
import { printable } from '../../util/text.js';
import { type Bytes, toText } from './bytes.js';
import { withVariables } from './secrets.js';

// How any bytes are written for a POSIX shell, on one line that is safe to show on a terminal.

/** Linux takes no argument of over 128 KiB. The shell's own printf has no such limit. */
const maxArgument = 100_000;

/** No argument holds a NUL, and `$(…)` drops the line breaks at its end. */
export function fitsInArgument(bytes: Bytes): boolean {
  return bytes.length < maxArgument && !bytes.includes('\0') && !bytes.endsWith('\n');
}

/** Whether bytes can be shown as they are. */
export function isPlainText(bytes: Bytes): boolean {
  const text = toText(bytes);
  return isUtf8(Buffer.from(bytes, 'latin1')) && printable(text) === text;
}

/** One argument, in which the shell expands nothing but our variables. */
export function word(bytes: Bytes): string {
  if (/^[A-Z]+$/.test(bytes)) return bytes;
  if (!isPlainText(bytes)) return `"$(${printf(bytes)})"`;
  const quoted = (part: Bytes) => `'${toText(part).replaceAll("'", "'\\''")}'`;
  return withVariables(bytes, quoted, (name) => `"$${name}"`) || "''";
}

/** All but plain ASCII, and what means something to the shell or to printf. */
const escapedForPrintf = /[^ -~]|['!%\\]|^-/g;

/** A command that writes any bytes. */
export function printf(bytes: Bytes): string {
  const variables: string[] = [];
  const octal = (byte: Bytes) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const format = withVariables(
    bytes,
    (part) => part.replace(escapedForPrintf, octal),
    (name) => {
      variables.push(` "$${name}"`);
      return '%s';
    },
  );
  return `printf '${format}'${variables.join('')}`;
}
