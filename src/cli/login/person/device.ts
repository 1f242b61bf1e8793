import { setTimeout as sleep } from 'node:timers/promises';
import * as oauth from 'oauth4webapi';
import { ProtocolError, TimeoutError } from '../../../errors.js';
import { resolveHttpUrl } from '../../../http/urls.js';
import type { SecurityScheme } from '../../../model/operation.js';
import { printable, quote } from '../../../util/text.js';
import type { StoredToken } from '../../store/secrets.js';
import { tell } from '../../terminal.js';
import type { Context } from '../endpoints.js';
import { type PersonFlow, prepareFlow, Refused, tokenOf, withClient } from './flow.js';
import { openOnTerminal } from './open.js';

const maxSeconds = 15 * 60;
/** RFC 8628: the seconds between two questions, and how many each `slow_down` adds. */
const usualInterval = 5;

/** The device flow, for a machine whose loopback no browser can reach. */
export async function onDevice(
  scheme: SecurityScheme | undefined,
  context: Context,
): Promise<StoredToken> {
  const flow = await prepareFlow('device', scheme, context);
  const { server, client, scope, options } = flow;
  const response = await withClient(flow, (authentication) =>
    oauth.deviceAuthorizationRequest(
      server,
      client,
      authentication,
      scope ? { scope } : {},
      options,
    ),
  );
  const offer = await oauth.processDeviceAuthorizationResponse(server, client, response);

  const given = offer.verification_uri_complete ?? offer.verification_uri;
  const address = resolveHttpUrl(given);
  if (!address)
    throw new ProtocolError(
      `The provider says to log in at ${quote(given)}, which is no web page.`,
    );
  const seconds = Math.min(offer.expires_in, maxSeconds);
  tell(
    `Your code is ${printable(offer.user_code)}. Use it within ${Math.ceil(seconds / 60)} minutes at:\n\n${address}\n`,
  );
  openOnTerminal(address);
  return tokenOf(flow, 'device_code', await poll(flow, offer, Date.now() + seconds * 1000));
}

async function poll(flow: PersonFlow, offer: oauth.DeviceAuthorizationResponse, deadline: number) {
  const { server, client, options } = flow;
  let interval = Math.max(offer.interval ?? usualInterval, 1);
  while (Date.now() < deadline) {
    await sleep(Math.min(interval * 1000, deadline - Date.now()));
    try {
      const response = await withClient(flow, (authentication) =>
        oauth.deviceCodeGrantRequest(server, client, authentication, offer.device_code, options),
      );
      return await oauth.processDeviceCodeResponse(server, client, response);
    } catch (error) {
      const code = error instanceof Refused ? error.data.error : undefined;
      if (code === 'expired_token') break;
      if (code === 'slow_down') interval += usualInterval;
      else if (code !== 'authorization_pending') throw error;
    }
  }
  throw new TimeoutError('The code has expired before it was used. Run this again for a new one.');
}
