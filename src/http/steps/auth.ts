import { trusts } from '../trust.js';
import type { Call, Next, Sent } from '../types.js';

/**
 * Gets the secret of the option `auth` ready. This is below middleware, so that no logger sees it.
 * The code for it is loaded on first use.
 */
export function auth(call: Call, next: Next): Promise<Sent> {
  const { client, request } = call;
  const session = client.secrets.auth;
  if (!session || call.isLogin || !trusts(client, request.url.origin)) return next(call);
  return import('../auth/authorize.js').then(({ sendAuthorized }) =>
    sendAuthorized(call, session, next),
  );
}
