import { randomUUID } from 'node:crypto';
import { withoutKeys } from '../../http/trust.js';
import type { Call } from '../../http/types.js';
import { isSecretName } from '../../http/urls.js';
import { decode, encodeComponent } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import { createNamer } from '../../util/namer.js';
import { fieldsOf, isPlainObject } from '../../util/objects.js';
import { type Bytes, toBytes } from './bytes.js';

// What the command prints of a request has a shell variable in the place of each secret. Until it
// is printed, the variable's name stands between two marks, which no server can guess.

const mark = randomUUID();

/** What stands for a shell variable until it is printed. */
export function placeholder(name: string): string {
  return mark + name + mark;
}

export function hasVariables(text: string): boolean {
  return text.includes(mark);
}

/** The prefix keeps a server from naming a key so that `$HOME` or another secret is sent to it. */
function variable(name: string): string {
  return placeholder(`PATHTO_${name}`);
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
const queryPair = /(?<=[?&#])([^=&?#]+)=([^&#>]+)/g;
const authScheme = /^(?:Bearer|Basic|Token) /i;

/** A shorter secret could be any word, so it is hidden only where its place or its name tells. */
const minKnownLength = 6;

/** The ways in which a secret may be written in a header, a body or a URL. */
function spellingsOf(secret: string): Bytes[] {
  const inJson = JSON.stringify(secret).slice(1, -1);
  const inForm = new URLSearchParams({ '': secret }).toString().slice('='.length);
  const inUrl = attempt(() => [encodeComponent(secret), encodeURIComponent(secret)]) ?? [];
  return [secret, toBytes(secret), toBytes(inJson), inForm, ...inUrl];
}

/** The passwords and keys in the option `auth`, which may have one for each scheme. */
function secretsOf(auth: unknown): string[] {
  return Object.entries(fieldsOf(auth)).flatMap(([name, value]) => {
    if (typeof value !== 'string') return isPlainObject(value) ? secretsOf(value) : [];
    return isSecretName(name) && name !== 'tokenUrl' ? [value] : [];
  });
}

export type Mask = ReturnType<typeof createMask>;

/** The functions that put variables in the place of one request's secrets. */
export function createMask({ client, request: sent, journey: { last: hop } }: Call) {
  const own = process.env.PATHTO_AUTH;
  const variables = new Map<string, string>();
  const claim = createNamer();

  /** Two passwords in one body are two variables. */
  function named(name: string, value: Bytes): string {
    if (own && value === toBytes(own)) return variable('AUTH');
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

  const secrets = [
    own ?? '',
    ...(client.secrets.auth?.secrets ?? []),
    ...secretsOf(client.secrets.auth?.auth),
    ...[...sent.headers].flatMap(([name, value]) =>
      isSecretName(name) ? value.replace(/^\w+ /, '') : [],
    ),
  ];
  const known = new Set(
    secrets.filter((secret) => secret.length >= minKnownLength).flatMap(spellingsOf),
  );

  /** Hides the secrets that this request is known to have, since one may be repeated anywhere. */
  function text(given: Bytes): Bytes {
    let hidden = given;
    for (const secret of known) {
      const hide = (plain: Bytes) => plain.replaceAll(secret, () => named('secret', secret));
      hidden = withVariables(hidden, hide, placeholder);
    }
    return hidden;
  }

  function url(address: string): string {
    function pair(whole: string, name: string, value: string): string {
      // `user[api_key]` is named by what is in its brackets.
      const plainName = (decode(name) ?? name).replace(/[[\]]+$/, '');
      const isSecret = isSecretName(plainName) || !withoutKeys(client, `?${whole}`);
      return isSecret ? `${name}=${named(plainName, value)}` : whole;
    }
    return text(address.replace(queryPair, pair));
  }

  function headers(all: Headers): [name: string, value: string][] {
    return Array.from(all, ([name, value]) => {
      if (!isSecretHeader(name)) return [name, url(value)];
      const [scheme = ''] = (value !== own && authScheme.exec(value)) || [];
      return [name, scheme + named(name, value.slice(scheme.length))];
    });
  }

  return { url, headers, text, named, knows: (value: Bytes) => known.has(value) };
}
