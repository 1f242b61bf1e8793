const loopbackName = /(?<=\/\/)(?:127\.0\.0\.1|\[::1\])(?=:|$)/;

/** One spelling for the origins of one server: the loopback names on a port are all `localhost`. */
export function serverOf(origin: string): string {
  return origin.replace(loopbackName, 'localhost');
}

/** `0.0.0.0` is what many servers print as their address, and it leads to this machine too. */
const loopbackHost = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])$/;

export function isLoopback({ hostname }: URL): boolean {
  return loopbackHost.test(hostname);
}

export function isSameServer(origin: string, other: string): boolean {
  return origin === other || serverOf(origin) === serverOf(other);
}

/** Whether a server that was reached at `reached` means itself by an origin that it wrote. */
export function isOwnOrigin(origin: string, reached: URL): boolean {
  if (isSameServer(origin, reached.origin)) return true;
  // A server behind a TLS proxy often believes that it speaks http.
  const hosts = [reached.host, reached.hostname, `${reached.hostname}:80`];
  return (
    reached.protocol === 'https:' && hosts.some((host) => isSameServer(origin, `http://${host}`))
  );
}

/** A URL that a server wrote. If it means itself, the origin is the one that it was reached at. */
export function asReached(url: URL, reached: URL): URL {
  if (url.origin === reached.origin || !isOwnOrigin(url.origin, reached)) return url;
  const { protocol, hostname, port } = reached;
  return Object.assign(new URL(url), { protocol, hostname, port });
}
