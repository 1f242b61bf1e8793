import { fieldsOf } from '../../util/objects.js';
import { tell } from '../terminal.js';
import type { Context } from './endpoints.js';
import { ask, askOptionalSecret } from './questions.js';

/** Who asks for a token, as the provider has it registered. */
export interface OAuthClient {
  clientId?: string | undefined;
  clientSecret?: string | undefined;
}

/**
 * Runs a request to a provider. No description says whether a client needs an id and a secret, so they
 * are asked for only if the provider refuses it without. `beforeSecret` may stop that.
 */
export async function asClient<Result>(
  client: OAuthClient,
  { canAsk }: Context,
  request: (client: OAuthClient) => Promise<Result>,
  beforeSecret: () => Promise<void> = async () => {},
): Promise<Result> {
  try {
    return await request(client);
  } catch (error) {
    if (!canAsk || client.clientSecret !== undefined || !isAboutClient(error)) throw error;
    tell('The provider does not accept this client as it is (invalid_client).');
    await beforeSecret();
    const clientId = client.clientId ?? (await ask('Client id'));
    const clientSecret = (await askOptionalSecret('Client secret, if it has one')) || undefined;
    if (clientId === client.clientId && !clientSecret) throw error;
    return request({ clientId, clientSecret });
  }
}

function isAboutClient(error: unknown): boolean {
  return fieldsOf(Object(error).data).error === 'invalid_client';
}
