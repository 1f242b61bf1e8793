import Provider from 'oidc-provider';
import { createApp, pathTo } from 'pathto';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../mocks/server.js';
import { openApi } from '../support/openapi.js';
import { serve } from '../support/servers.js';
import { startScript } from './servers/python.js';

const clientSecret = 's+ c:t';

test('django-oauth-toolkit', async () => {
  const { origin, stop } = await startScript('provider.py');
  onTestFinished(stop);
  const as = (auth) => pathTo(origin, { auth: { ...auth, tokenUrl: '/o/token/' } });
  const nameOf = async (api) => (await api.me.get().json()).name;
  const login = { username: 'ann', password: 'open sesame' };

  const ann = as({ ...login, clientId: 'confidential', clientSecret });
  expect(await nameOf(ann)).toBe('ann');
  expect(await nameOf(as({ ...login, clientId: 'public' }))).toBe('ann');
  expect(await nameOf(as({ clientId: 'service', clientSecret }))).toBe('service');
  await expect(
    nameOf(as({ ...login, clientId: 'confidential', clientSecret: 'wrong' })),
  ).rejects.toThrow('invalid_client');
  await expect(nameOf(as({ ...login, password: 'guess', clientId: 'public' }))).rejects.toThrow(
    'Invalid credentials',
  );

  await ann.expire.post();
  expect(await nameOf(ann)).toBe('ann');
});

test.each(['client_secret_basic', 'client_secret_post'])(
  'oidc-provider, with %s',
  async (method) => {
    const { origin, close } = await listen((...args) => provider.callback()(...args));
    onTestFinished(close);
    const getResourceServerInfo = (_, audience) => ({ audience, scope: 'read' });
    const provider = new Provider(origin, {
      clients: [
        {
          client_id: 'app',
          client_secret: clientSecret,
          grant_types: ['client_credentials'],
          response_types: [],
          token_endpoint_auth_method: method,
        },
      ],
      clientAuthMethods: [method],
      features: {
        clientCredentials: { enabled: true },
        resourceIndicators: { getResourceServerInfo },
      },
    });
    const api = await serve(async ({ headers }) => ({
      json: await provider.ClientCredentials.find(headers.authorization.slice('Bearer '.length)),
    }));
    const oidc = {
      type: 'openIdConnect',
      openIdConnectUrl: `${origin}/.well-known/openid-configuration`,
    };
    const description = openApi(
      { '/me': { get: { security: [{ oidc: ['read'] }] } } },
      { components: { securitySchemes: { oidc } } },
    );
    const app = createApp(description, { base: api.origin, trustedOrigins: [origin] });

    const auth = { clientId: 'app', clientSecret, params: { resource: 'https://api.test' } };
    expect(await app.$with({ auth }).me.get().json()).toMatchObject({
      clientId: 'app',
      aud: 'https://api.test',
      scope: 'read',
    });
    await expect(app.$with({ auth: { ...auth, clientSecret: 'wrong' } }).me.get()).rejects.toThrow(
      'invalid_client',
    );
  },
);
