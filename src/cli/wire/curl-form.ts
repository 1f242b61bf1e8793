import { readFileSync, statSync } from 'node:fs';
import { attempt } from '../../util/functions.js';
import { createNamer } from '../../util/namer.js';
import { hideInPart, isSecretPart } from './body-secrets.js';
import { type Bytes, maxPrinted, toText } from './bytes.js';
import type { Part } from './multipart.js';
import { hasVariables, type Mask, placeholder } from './secrets.js';
import { fitsInArgument, printf, word } from './shell.js';

// A multipart form as curl's -F options. The value of -F is a small language: `@file` uploads a file,
// `<file` reads a field's text from one, and `;type=` and `;filename=` may follow.

/** The headers that -F writes. It ends a name at the first `=`. */
const headOfCurl =
  /^Content-Disposition: form-data; name="[^"=\0]+"(?:; filename="[^"\0]+")?(?:\r\nContent-Type: .+)?$/;
/** A type that -F takes as it is. It would read most other parameters as its own. */
const typeOfCurl = /^[\w.+-]+\/[\w.+-]+(?:; ?charset=[\w-]+)?$/;

/** Whether -F can send these parts as they are. */
export function canWriteAsForm(parts: readonly Part[]): boolean {
  const isWritable = ({ head, filename, type }: Part) =>
    // For a file without a type, curl would guess one.
    headOfCurl.test(head) && (type ? typeOfCurl.test(type) : filename === undefined);
  return parts.length > 0 && parts.every(isWritable);
}

/** Where curl gets a part from: its argument, a file that is there, or input that the line brings. */
type Source = { text: Bytes } | { path: Bytes } | { input: Bytes };

/** A curl command with the options for a form, and with what must come before it. */
export function withForm(curl: string, parts: readonly Part[], mask: Mask): string {
  const claim = createNamer();
  const askForFile = () => placeholder(claim('PATHTO_FILE'));
  const fields = parts.map((part) => ({ part, source: sourceOf(part, mask, askForFile) }));
  const inputs = fields.flatMap(({ source }) => ('input' in source ? [source] : []));

  const options = fields.map(({ part, source }) => {
    if ('text' in source) return textOption(part, source.text, mask);
    if ('path' in source) return fileOption(part, source.path, mask);
    const temporary = `${placeholder('dir')}/${inputs.indexOf(source)}`;
    return fileOption(part, inputs.length === 1 ? '-' : temporary, mask);
  });
  const command = [curl, ...options].join(' ');
  if (inputs.length <= 1) return [...inputs.map(({ input }) => printf(input)), command].join(' | ');

  // There is only one standard input. The parentheses keep `dir` and the trap out of the user's shell.
  const writes = inputs.map(({ input }, index) => `${printf(input)} > "$dir/${index}"`);
  const steps = ['dir=$(mktemp -d)', `trap 'rm -r "$dir"' EXIT`, ...writes, command];
  return `(${steps.join(' && ')})`;
}

function sourceOf(part: Part, mask: Mask, askForFile: () => Bytes): Source {
  const isFile = part.filename !== undefined;
  const path = localPathOf(part);
  if (path) return { path };
  const isWithheld = part.content.length > maxPrinted || (isFile && isSecretPart(part));
  if (isWithheld) return { path: askForFile() };

  const content = hideInPart(part, mask);
  // Text with a type stands in -F's own quotes, which the value of a variable could end.
  const needsInput = isFile || (part.type !== undefined && hasVariables(content));
  return needsInput || !fitsInArgument(content) ? { input: content } : { text: content };
}

/** A File knows only its name. That is its path if the working folder has it, with the same bytes. */
function localPathOf({ filename, content }: Part): Bytes | undefined {
  if (filename === undefined || filename === '-') return undefined;
  const path = filename.replaceAll('%22', '"');
  const isSame = attempt(() => {
    const stats = statSync(toText(path));
    const mayBeSame = stats.isFile() && stats.size === content.length;
    return mayBeSame && readFileSync(toText(path), 'latin1') === content;
  });
  return isSame ? path : undefined;
}

function textOption({ name, type }: Part, text: Bytes, mask: Mask): string {
  if (type) return `-F ${word(mask.text(`${name}=${quoted(text)};type=${type}`))}`;
  const option = isPlain(text) ? '-F' : '--form-string';
  return `${option} ${word(mask.text(`${name}=${text}`))}`;
}

function fileOption({ name, filename, type }: Part, path: Bytes, mask: Mask): string {
  const pieces = [`${name}=${filename === undefined ? '<' : '@'}${quoted(path)}`];
  // Of a path, curl sends only the last name.
  const isNamedByPath = filename === path && !/[/\\]/.test(path);
  if (filename !== undefined && !isNamedByPath) pieces.push(`filename=${quoted(filename)}`);
  if (type) pieces.push(`type=${type}`);
  return `-F ${word(mask.text(pieces.join(';')))}`;
}

/** In -F's own quotes, a comma or a semicolon is text. */
function quoted(text: Bytes): Bytes {
  return isPlain(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Whether nothing in a text has a meaning for -F, which also drops the spaces at either end. */
function isPlain(text: Bytes): boolean {
  return /^[\w ./-]+$/.test(text) && text.trim() === text && !hasVariables(text);
}
