import * as oauth from 'oauth4webapi';
import { ProtocolError, TimeoutError } from '../../../errors.js';
import { withDeadline } from '../../../http/signals.js';
import { resolveHttpUrl } from '../../../http/urls.js';
import type { SecurityScheme } from '../../../model/operation.js';
import { messageOf, quote } from '../../../util/text.js';
import { isAt } from '../../profiles/confine.js';
import type { StoredToken } from '../../store/secrets.js';
import { tell } from '../../terminal.js';
import type { Context } from '../endpoints.js';
import { listenForCallback } from './callback.js';
import { type PersonFlow, prepareFlow, Refused, tokenOf, withClient } from './flow.js';
import { openOnTerminal } from './open.js';

const maxMinutes = 5;

/** The authorization code flow, with PKCE and a redirect to loopback. */
export async function inBrowser(
  scheme: SecurityScheme | undefined,
  context: Context,
): Promise<StoredToken> {
  const flow = await prepareFlow('browser', scheme, context);
  const state = oauth.generateRandomState();
  const verifier = oauth.generateRandomCodeVerifier();
  const challenge = await oauth.calculatePKCECodeChallenge(verifier);

  const { redirectUri, params, close } = await listenForCallback(context.redirectUri);
  const address = addressFor(flow, { redirect_uri: redirectUri, state, code_challenge: challenge });
  tell(`Log in within ${maxMinutes} minutes at:\n\n${address}\n`);
  openOnTerminal(address);
  const error = () =>
    new TimeoutError(
      `The browser did not come back within ${maxMinutes} minutes. If it runs on another machine, use --device.`,
    );
  const answer = await withDeadline(
    { after: maxMinutes * 60_000, error, signal: undefined },
    () => params,
  ).finally(close);

  const { server, client, options } = flow;
  const code = checked(flow, answer, state);
  const response = await withClient(flow, (authentication) =>
    oauth.authorizationCodeGrantRequest(
      server,
      client,
      authentication,
      code,
      redirectUri,
      verifier,
      options,
    ),
  );
  const issued = await oauth.processAuthorizationCodeResponse(server, client, response);
  return tokenOf(flow, 'authorization_code', issued);
}

function addressFor({ start, client, scope }: PersonFlow, own: Record<string, string>): URL {
  // OpenID ignores `offline_access` unless the user is asked for consent.
  const prompt = scope?.split(' ').includes('offline_access') ? 'consent' : undefined;
  const fixed = { response_type: 'code', code_challenge_method: 'S256' };
  const params = { ...fixed, client_id: client.client_id, scope, prompt, ...own };
  const address = new URL(start);
  for (const [name, value] of Object.entries(params))
    if (value) address.searchParams.set(name, value);
  return address;
}

/** Any page can send the browser to loopback. So the answer must be to our request, and from our provider. */
function checked(flow: PersonFlow, answer: URLSearchParams, state: string): URLSearchParams {
  try {
    const server = { ...flow.server, issuer: expectedIssuer(flow, answer.get('iss')) };
    return oauth.validateAuthResponse(server, flow.client, answer, state);
  } catch (error) {
    if (error instanceof oauth.AuthorizationResponseError)
      throw new Refused(Object.fromEntries(answer));
    const issuer = answer.has('iss')
      ? ` It names the issuer ${quote(answer.get('iss') ?? '')}.`
      : '';
    throw new ProtocolError(
      `The browser came back with an answer that is not to this login, so it is not used: ${messageOf(error)}.${issuer}`,
    );
  }
}

/** A description names endpoints and no issuer. Then any issuer at the origin of the login page will do. */
function expectedIssuer({ server, endpoints, start }: PersonFlow, claimed: string | null): string {
  const url = resolveHttpUrl(claimed ?? '');
  const isAtLoginPage = url !== undefined && isAt(start.origin, url);
  return !endpoints.metadata && claimed && isAtLoginPage ? claimed : server.issuer;
}
