import { isIPv4, isIPv6 } from 'node:net';
import { fullFormats } from 'ajv-formats/dist/formats.js';

/** The formats of which ajv-formats refuses values that are right. */
export const correctedFormats: Record<string, (text: string) => boolean> = {
  url: isUrl,
  email: isEmail,
  'uri-template': isUriTemplate,
  'date-time': (text) => fitsAjv('date-time', withoutFraction(text)),
  time: (text) => fitsAjv('time', withoutFraction(text)),
};

function fitsAjv(name: keyof typeof fullFormats, text: string): boolean {
  const format = fullFormats[name];
  return format instanceof RegExp ? format.test(text) : Object(format).validate(text);
}

/** `localhost:3000` parses as a scheme and a path, so only a few schemes may go without `//`. */
const urlStart = /^(?:[a-z][a-z\d+.-]*:\/\/|(?:data|mailto|tel|blob):.)/i;

/** ajv-formats takes only a public host, which a server under test seldom has. */
function isUrl(text: string): boolean {
  return urlStart.test(text) && !/\s/.test(text) && URL.canParse(text);
}

const quotedLocalPart = /^"(?:[ !#-[\]-~]|\\[ -~])*"$/;

/** RFC 5321 also allows `ann@localhost`, `ann@[127.0.0.1]` and `"Ann Lee"@example.com`. */
function isEmail(text: string): boolean {
  if (fitsAjv('email', text)) return true;
  const at = text.lastIndexOf('@');
  if (at === -1) return false;
  const [local, domain] = [text.slice(0, at), text.slice(at + 1)];
  const isLocalPart = quotedLocalPart.test(local) || fitsAjv('email', `${local}@example.com`);
  return isLocalPart && isMailDomain(domain);
}

function isMailDomain(domain: string): boolean {
  if (!domain.startsWith('[')) return fitsAjv('hostname', domain) && !domain.endsWith('.');
  if (!domain.endsWith(']')) return false;
  const address = domain.slice(1, -1);
  return address.startsWith('IPv6:') ? isIPv6(address.slice('IPv6:'.length)) : isIPv4(address);
}

const expression = /\{[^{}]*\}/g;
const dotWithinName = /(?<=\w)\.(?=[\w%])/g;

/** RFC 6570 allows a dot within a name, as in `{user.id}`, and an apostrophe outside of one. */
function isUriTemplate(text: string): boolean {
  const plain = text.replace(expression, (whole) => whole.replace(dotWithinName, '_'));
  return fitsAjv('uri-template', plain.replaceAll("'", '~'));
}

const fractionOfTime = /(?<=:\d\d:\d\d)\.\d+(?=[z+-])/i;

/** ajv-formats reads the seconds as a double, which rounds 59.999999999999999 up to 60. */
function withoutFraction(text: string): string {
  return text.replace(fractionOfTime, '');
}
