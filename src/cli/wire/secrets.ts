import { randomUUID } from 'node:crypto';
import { withoutKeys } from '../../http/trust.js';
import type { Call } from '../../http/types.js';
import { isSecretName } from '../../http/urls.js';
import { createNamer } from '../../util/namer.js';

// What the command prints of a request has a shell variable in the place of each secret. Until it
// is printed, the variable's name stands between two marks, which no server can guess.

const mark = randomUUID();

/** The prefix keeps a server from naming a key so that `$HOME` or another secret is sent to it. */
function variable(name: string): string {
  return `${mark}PATHTO_${name}${mark}`;
}

/** A text that may have variables, with each of its two kinds of part written in its own way. */
export function withVariables(
  text: string,
  writeText: (text: string) => string,
  writeVariable: (name: string) => string,
): string {
  return text
    .split(mark)
    .map((part, index) => (index % 2 === 0 ? part && writeText(part) : writeVariable(part)))
    .join('');
}

const harmlessHeader = /^(?:accept|content-|user-agent$|www-authenticate$|access-control-)/;
// Narrower than for headers, since in a body `key` and `authority` are usually data.
const secretField = /passw|secret|token$|(?:api|access|private).?key|credential/i;
// Each gives what precedes a field's value, the field's name, and the value.
const jsonField = /("([^"\\]{1,100})"\s*:\s*")([^"\\]*(?:\\.[^"\\]*)*)/g;
const multipartField = /(; name="([^"]*)"\r\n\r\n)(.*?)(?=\r\n--)/gs;
const formField = /((?:^|&)([\w%.-]+)=)([^&]*)/g;
const fieldPatterns = [jsonField, multipartField, formField];

const queryPair = /(?<=[?&#])([^=&?#]+)=([^&#>]+)/g;
const authScheme = /^(?:Bearer|Basic|Token) /i;

/** The functions that put variables in the place of one request's secrets. */
export function createMask({ client, request: sent, journey: { last: hop } }: Call) {
  const own = process.env.PATHTO_AUTH;
  const variables = new Map<string, string>();
  const claim = createNamer();

  /** Two passwords in one body are two variables. */
  function named(name: string, value: string): string {
    if (value === own) return variable('AUTH');
    const key = name.replace(/\W+/g, '_').toUpperCase();
    const claimed = variables.get(`${key} ${value}`) ?? claim(key === 'AUTH' ? 'AUTH_VALUE' : key);
    variables.set(`${key} ${value}`, claimed);
    return variable(claimed);
  }

  function isSecretHeader(name: string): boolean {
    if (harmlessHeader.test(name)) return false;
    const isOfApp = client.secrets.headers?.has(name) || client.secrets.lateHeaders.has(name);
    const wasAddedOnTheWay = sent.headers.get(name) !== hop.headers.get(name);
    const isNamedSo = isSecretName(name) || name.endsWith('cookie');
    return isNamedSo || isOfApp || wasAddedOnTheWay;
  }

  // A secret may be repeated anywhere. But a short one could be any word.
  const known = [
    own,
    ...(client.secrets.auth?.secrets ?? []),
    ...[...sent.headers].flatMap(([name, value]) =>
      isSecretName(name) ? value.replace(/^\w+ /, '') : [],
    ),
  ].filter((secret = ''): secret is string => secret.length >= 6);

  function text(given: string): string {
    const hide = (plain: string) =>
      known.reduce((rest, secret) => rest.replaceAll(secret, named('secret', secret)), plain);
    return withVariables(given, hide, (name) => mark + name + mark);
  }

  function url(address: string): string {
    const pair = (whole: string, name: string, value: string) =>
      isSecretName(name) || !withoutKeys(client, `?${whole}`)
        ? `${name}=${named(name, value)}`
        : whole;
    return text(address.replace(queryPair, pair));
  }

  function headers(all: Headers): [name: string, value: string][] {
    return Array.from(all, ([name, value]) => {
      if (!isSecretHeader(name)) return [name, url(value)];
      const [scheme = ''] = (value !== own && authScheme.exec(value)) || [];
      return [name, scheme + named(name, value.slice(scheme.length))];
    });
  }

  function body(given: string): string {
    const field = (whole: string, start: string, name: string, value: string) =>
      value && secretField.test(name) ? start + named(name, value) : whole;
    return text(fieldPatterns.reduce((rest, pattern) => rest.replace(pattern, field), given));
  }

  return { url, headers, body };
}
