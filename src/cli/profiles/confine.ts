import { RouteError } from '../../errors.js';
import type { Auth } from '../../http/options.js';
import type { Call, Step } from '../../http/types.js';
import { withHttpsForm } from '../../http/urls.js';
import { isSameServer } from '../../util/origins.js';

/** Whether a URL is at an origin, or at the https form of it. */
export function isAt(origin: string, url: string | URL): boolean {
  return withHttpsForm(new URL(origin)).some((own) => isSameServer(own, new URL(url).origin));
}

// An app may come to trust further origins, as by `$with({ base })` or by the servers of a description
// on disk. These steps keep what a profile has stored from going there.

export function confiningLogin(name: string, auth: Auth, origin: string): Step {
  const isCarried = ({ authorize, client }: Call) =>
    authorize !== undefined && client.secrets.auth?.auth === auth;
  return confining(isCarried, [origin], `The login of @${name}`, '{ auth: false }');
}

export function confiningHeader(name: string, header: [string, string], origins: string[]): Step {
  const [key, value] = header;
  const isCarried = ({ client, request }: Call) =>
    [client.secrets.headers, request.headers].every((all) => all?.get(key)?.includes(value.trim()));
  const without = `{ headers: { ${JSON.stringify(key)}: undefined } }`;
  return confining(isCarried, origins, `The header ${key} of @${name}`, without);
}

function confining(
  isCarried: (call: Call) => boolean,
  origins: string[],
  subject: string,
  without: string,
): Step {
  return async (call, next) => {
    const { url } = call.request;
    const isAtHome = origins.some((origin) => isAt(origin, url));
    // A request that has left the trusted origins carries no secrets.
    if (isAtHome || call.journey.hasLeft || !isCarried(call)) return next(call);
    throw new RouteError(
      `${subject} goes only to ${origins[0]}, so the request to ${url.origin} is not sent. To go on without it, use $with(${without}).`,
    );
  };
}
