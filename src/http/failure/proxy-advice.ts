import type { Call } from '../types.js';

// Unlike curl, Bun and Deno, Node's fetch uses the proxy of the environment only if it is told to.
// The advice names a variable and never its value, which may hold a password.

/** The codes with which Node fails before it has a connection. */
const unreachableCodes = new Set([
  'ENOTFOUND',
  'EAI_AGAIN',
  'ECONNREFUSED',
  'ETIMEDOUT',
  'ENETUNREACH',
  'EHOSTUNREACH',
  'UND_ERR_CONNECT_TIMEOUT',
]);

/** Whether fetch threw this because it could not connect. */
export function isUnreachable(error: unknown): boolean {
  return unreachableCodes.has(Object(Object(error).cause).code);
}

/** Whether a call goes by the platform's fetch as it is. Otherwise the caller chose its way. */
export function usesPlainFetch({ client, request }: Call): boolean {
  return !client.settings.fetch && !client.runtime.transport && !request.options.dispatcher;
}

/** A line to append to an error, if a proxy is set for a URL and Node ignores it. Otherwise empty. */
export function proxyAdvice(url: URL): string {
  const { node, bun, deno } = globalThis.process?.versions ?? {};
  if (!node || bun || deno) return '';
  const isHttps = url.protocol === 'https:';
  const [forHttps, forHttp] = [nameInUse('https_proxy'), nameInUse('http_proxy')];
  const name = isHttps ? (forHttps ?? forHttp) : (forHttp ?? forHttps);
  if (!name || isExempt(url) || isProxyInEffect(node)) return '';

  const sentences = [
    `\n${name} is set, but Node ignores it without NODE_USE_ENV_PROXY=1, which works from Node 22.21 and 24.0.`,
  ];
  if (!canUseProxy(node)) sentences.push(`This is Node ${node}.`);
  if (!isHttps && !forHttp) sentences.push('An http address also needs HTTP_PROXY.');
  return sentences.join(' ');
}

/** The advice that an error ends with, for one that takes its place. */
export function proxyAdviceIn({ message }: Error): string {
  const line = message.split('\n').find((each) => each.includes('NODE_USE_ENV_PROXY'));
  return line ? `\n${line}` : '';
}

/** The spelling in which a variable is set. Node prefers the lower case. */
function nameInUse(name: string): string | undefined {
  return [name, name.toUpperCase()].find((spelling) => process.env[spelling]);
}

/** Whether NO_PROXY lists the host, or a domain above it. An entry may have a port. */
function isExempt({ protocol, hostname, port }: URL): boolean {
  const list = process.env.no_proxy ?? process.env.NO_PROXY ?? '';
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  const entries = list.toLowerCase().split(/[,\s]+/);
  return entries.filter(Boolean).some((entry) => {
    const domain = entry.replace(/^\*?\./, '');
    return entry === '*' || [hostname, withPort].some((host) => `.${host}`.endsWith(`.${domain}`));
  });
}

function canUseProxy(version: string): boolean {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major >= 24 || (major === 22 && minor >= 21);
}

function isProxyInEffect(version: string): boolean {
  // This is where undici's setGlobalDispatcher puts a ProxyAgent or an EnvHttpProxyAgent.
  const dispatcher = Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1'));
  if (dispatcher?.constructor.name.includes('Proxy')) return true;
  const { NODE_USE_ENV_PROXY, NODE_OPTIONS = '' } = process.env;
  const hasFlag = [...process.execArgv, ...NODE_OPTIONS.split(' ')].includes('--use-env-proxy');
  return canUseProxy(version) && (NODE_USE_ENV_PROXY === '1' || hasFlag);
}
