import { decode } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import { essenceOf, isJsonType, isStreamType, urlEncodedType } from '../../util/media-types.js';
import { fieldsOf, scalarOf } from '../../util/objects.js';
import { keysOfPointer, splitOnce } from '../../util/text.js';
import type { Bytes } from './bytes.js';
import { type Part, partsOf } from './multipart.js';
import type { Mask } from './secrets.js';

// A body is read by its media type, and a variable takes the place of a value, never of the syntax
// around it. All else stays byte for byte, which parsing and writing it again would not achieve.

/** The keys and indexes that lead to a value. */
type Path = readonly (string | number)[];

// These are narrower than for headers, since in a body `key` and `authority` are usually data.
const mentionsSecret = /passw|secret|token$|(?:api|access|private).?key|credential/i;
/** `credentials` is secret with all that is in it, while `secret_scanning` holds settings. */
const endsInSecret =
  /(?:(?:passw(?:or)?d|secret|credential|(?:api|access|private).?key)s?|token)$/i;

/** A body with variables in the place of its secrets. `type` is undefined if nobody stated one. */
export function hideInBody(body: Bytes, type: string | undefined, mask: Mask): Bytes {
  if (type === undefined && wholeForm.test(body)) return hideInForm(body, mask);
  const essence = essenceOf(type ?? '');
  if (essence.startsWith('multipart/')) return hideInMultipart(body, type ?? '', mask);
  if (essence === urlEncodedType && !isJsonDocument(body)) return hideInForm(body, mask);
  return hideInDocument(body, essence, mask);
}

function hideInDocument(body: Bytes, type: string, mask: Mask): Bytes {
  if (isJsonType(type) || isStreamType(type) || isJsonDocument(body))
    return hideInJson(body, type, mask);
  return /[/+]xml$/.test(essenceOf(type)) ? hideInXml(body, mask) : mask.text(body);
}

/** `body: JSON.stringify(…)` is often sent under another type. */
function isJsonDocument(body: Bytes): boolean {
  return /^\s*[{[]/.test(body) && attempt(() => JSON.parse(body)) !== undefined;
}

/** The name that makes the text at a path a secret, if one does. */
function secretNameIn(path: Path): string | undefined {
  const names = path.filter((key) => typeof key === 'string');
  const own = names.at(-1) ?? '';
  const isSecret = mentionsSecret.test(own) || names.some((name) => endsInSecret.test(name));
  return isSecret ? own : undefined;
}

function hideValue(value: Bytes, path: Path, mask: Mask): Bytes {
  const name = secretNameIn(path);
  return value && name !== undefined ? mask.named(name, value) : mask.text(value);
}

// JSON

const jsonToken = /"([^"\\]*(?:\\.[^"\\]*)*)("?)|-?\d[\d.eE+-]*|[{}[\],:]/gs;

function hideInJson(json: Bytes, type: string, mask: Mask): Bytes {
  const targetOf = type.includes('json-patch') ? patchTargets(json) : (same: Path) => same;
  const path: (string | number)[] = [];
  let isAtKey = false;

  function follow(punctuation: string): void {
    const last = path.at(-1);
    if (punctuation === '{') path.push('');
    if (punctuation === '[') path.push(0);
    if (punctuation === '}' || punctuation === ']') path.pop();
    if (punctuation === ',' && typeof last === 'number') path[path.length - 1] = last + 1;
    isAtKey = punctuation === '{' || (punctuation === ',' && typeof last === 'string');
  }

  return json.replace(jsonToken, (token, text: Bytes | undefined, closingQuote: string) => {
    if (text === undefined) {
      if (/\d/.test(token)) return hideNumber(token, targetOf(path), mask);
      follow(token);
      return token;
    }
    if (!isAtKey) return `"${hideValue(text, targetOf(path), mask)}${closingQuote}`;
    path[path.length - 1] = attempt(() => JSON.parse(token)) ?? text;
    return `"${mask.text(text)}${closingQuote}`;
  });
}

/** `password: 1234` is a secret, but `password_length: 8` is none. */
function hideNumber(digits: Bytes, path: Path, mask: Mask): Bytes {
  const name = path.findLast((key) => typeof key === 'string') ?? '';
  return endsInSecret.test(name) || mask.knows(digits) ? mask.named(name, digits) : digits;
}

/** In a JSON Patch, the name of an operation's `value` is in its `path`. */
function patchTargets(json: Bytes): (path: Path) => Path {
  const operations = attempt(() => JSON.parse(json));
  return (path) => {
    const [index = 0, member, ...rest] = path;
    if (member !== 'value') return path;
    const pointer = scalarOf(fieldsOf(operations?.[index]).path);
    return [...keysOfPointer(pointer), ...rest];
  };
}

// Forms

/** A text that is nothing but encoded pairs, as `user=dojo&password=a%20b`. */
const wholeForm = /^[\w%.[\]-]+=[^\s&]*(?:&[\w%.[\]-]+=[^\s&]*)*$/;

function hideInForm(form: Bytes, mask: Mask): Bytes {
  const pairs = form.split('&').map((pair) => {
    const [name, value] = splitOnce(pair, '=');
    if (value === undefined) return mask.text(pair);
    return `${mask.text(name)}=${hideValue(value, pathOfField(decode(name) ?? name), mask)}`;
  });
  return pairs.join('&');
}

/** A form spells a path as `users[0][password]`. */
function pathOfField(name: string): Path {
  return name.split(/[[\]]/).filter((key) => !/^\d*$/.test(key));
}

function hideInMultipart(body: Bytes, type: string, mask: Mask): Bytes {
  let hidden = '';
  let end = 0;
  for (const part of partsOf(body, type)) {
    hidden += mask.text(body.slice(end, part.start)) + hideInPart(part, mask);
    end = part.start + part.content.length;
  }
  return hidden + mask.text(body.slice(end));
}

export function isSecretPart({ name = '', content }: Part): boolean {
  return content !== '' && secretNameIn(pathOfField(name)) !== undefined;
}

/** The content of a part, with variables in the place of its secrets. */
export function hideInPart(part: Part, mask: Mask): Bytes {
  const { name = '', type, content } = part;
  if (isSecretPart(part)) return hideValue(content, pathOfField(name), mask);
  return type ? hideInBody(content, type, mask) : hideInDocument(content, '', mask);
}

// XML

/** Character data, a comment, a tag, or the text between them. */
const xmlToken = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>|[^<]+/gs;
const xmlAttribute = /(\s([\w:.-]+)\s*=\s*(["']))(.*?)\3/gs;

function hideInXml(xml: Bytes, mask: Mask): Bytes {
  const path: string[] = [];
  return xml.replace(xmlToken, (token, characterData: Bytes | undefined) => {
    if (characterData) return `<![CDATA[${hideValue(characterData, path, mask)}]]>`;
    if (!token.startsWith('<')) return token.trim() ? hideValue(token, path, mask) : token;
    if (token.startsWith('</')) path.pop();
    const element = /^<([\w:.-]+)/.exec(token)?.[1];
    if (element && !token.endsWith('/>')) path.push(element);
    const withoutSecrets = token.replace(
      xmlAttribute,
      (_, start, name, quote, value) => start + hideValue(value, [name], mask) + quote,
    );
    return mask.text(withoutSecrets);
  });
}
