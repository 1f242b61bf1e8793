import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolveUrl } from '../../../http/urls.js';
import { messageOf } from '../../../util/text.js';

/** RFC 8252 has a provider allow any port in such an address. */
const usualAddress = 'http://127.0.0.1:0/callback';
const loopbackAddresses = new Map([
  ['127.0.0.1', '127.0.0.1'],
  ['localhost', '127.0.0.1'],
  ['[::1]', '::1'],
]);

const page =
  'pathto has the answer to your login. You can close this page, and go back to the terminal.\n';

/** Listens on loopback for the redirect that ends a login in the browser. */
export async function listenForCallback(stated: string | undefined) {
  const url = new URL(stated ?? usualAddress);
  const host = loopbackAddresses.get(url.hostname);
  if (!host || url.protocol !== 'http:')
    throw new Error(
      'redirectUri must begin with http://127.0.0.1, http://localhost or http://[::1].',
    );

  const server = createServer();
  const params = new Promise<URLSearchParams>((resolve) => {
    server.on('request', (request, response) => {
      const asked = resolveUrl(request.url ?? '', url);
      const isAnswer = ['code', 'error'].some((name) => asked?.searchParams.has(name));
      // A browser also asks for an icon.
      if (asked?.pathname !== url.pathname || !isAnswer) return void response.writeHead(404).end();
      response.writeHead(200, { 'content-type': 'text/plain; charset=utf-8', connection: 'close' });
      response.end(page, () => resolve(asked.searchParams));
    });
  });
  await once(server.listen(Number(url.port || 80), host), 'listening').catch((error) => {
    throw new Error(`Cannot listen for the browser at ${url.host}: ${messageOf(error)}`);
  });

  const isAnyPort = url.port === '0';
  url.port = String((server.address() as AddressInfo).port);
  function close(): void {
    server.close();
    server.closeAllConnections();
  }
  return { redirectUri: isAnyPort ? url.href : (stated ?? url.href), params, close };
}
