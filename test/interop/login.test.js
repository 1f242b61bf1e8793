import Provider from 'oidc-provider';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../mocks/server.js';
import { openApi } from '../support/openapi.js';
import { homeWith } from '../support/profiles.js';
import { serve } from '../support/servers.js';
import { launchChromium } from './chromium.js';

let browser;

beforeAll(async () => {
  browser = await launchChromium();
  return () => browser.close();
});

const deviceGrant = 'urn:ietf:params:oauth:grant-type:device_code';
const client = {
  application_type: 'native',
  grant_types: ['authorization_code', 'refresh_token', deviceGrant],
  redirect_uris: ['http://127.0.0.1/callback'],
};

/** oidc-provider, and an API that takes its tokens and is @api. `schemeAt` describes the provider. */
async function setUp(schemeAt) {
  const { origin: issuer, close } = await listen((...args) => provider.callback()(...args));
  onTestFinished(close);
  const provider = new Provider(issuer, {
    clients: [
      { ...client, client_id: 'public', token_endpoint_auth_method: 'none' },
      { ...client, client_id: 'confidential', client_secret: 's+ c:t' },
    ],
    features: { deviceFlow: { enabled: true } },
    rotateRefreshToken: true,
  });
  const securitySchemes = schemeAt ? { oidc: schemeAt(issuer) } : {};
  const description = openApi({ '/me': { get: {} } }, { components: { securitySchemes } });
  const api = await serve({
    '/openapi.json': { json: description },
    async '/me'({ headers }) {
      const token = await provider.AccessToken.find(headers.authorization?.slice('Bearer '.length));
      return token ? { json: token.accountId } : { status: 401 };
    },
  });
  const home = homeWith();
  await home.ok(['profile', 'add', 'api', api.origin]);
  return { issuer, provider, home, me: () => home.evaluate('@api', 'app.me.get().json()') };
}

/** A page that loads nothing from outside, such as the fonts of the provider's forms. */
async function pageAt(address) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  await page.goto(String(address));
  return page;
}

async function signIn(page) {
  await page.fill('[name=login]', 'ann');
  await page.fill('[name=password]', 'any');
  await page.click('text=Sign-in >> nth=-1');
  await page.click('button:text("Continue")');
}

const byOpenId = (issuer) => ({
  type: 'openIdConnect',
  openIdConnectUrl: `${issuer}/.well-known/openid-configuration`,
});

test('the browser logs in, and commands side by side keep the rotating refresh token', async () => {
  const { home, me, provider } = await setUp(byOpenId);
  const { address, ended } = await home.startLogin(['@api', '--client-id', 'public']);
  const page = await pageAt(address);
  await signIn(page);
  expect(await ended).toMatchObject({ code: 0 });
  await expect.poll(() => page.content()).toContain('go back to the terminal');
  expect(await me()).toBe('ann');

  // oidc-provider ends the whole login if it sees a refresh token twice.
  for (const _ of ['first', 'second']) {
    const { stdout } = await home.ok(['token', '@api']);
    await (await provider.AccessToken.find(stdout.trim())).destroy();
    expect(await Promise.all([me(), me(), me()])).toEqual(['ann', 'ann', 'ann']);
  }
});

test('described endpoints do as well, and a client that needs its secret is asked for it', async () => {
  const { home, me } = await setUp((issuer) => ({
    type: 'oauth2',
    flows: {
      authorizationCode: { authorizationUrl: `${issuer}/auth`, tokenUrl: `${issuer}/token` },
    },
  }));
  const flags = ['--client-id', 'confidential', '--scope', 'openid'];
  const { address, ended } = await home.startLogin(['@api', ...flags], 'y\ns+ c:t\n');
  await signIn(await pageAt(address));
  expect(await ended).toMatchObject({ code: 0 });
  expect(await me()).toBe('ann');
});

test('the device flow logs in at an issuer that no description names', async () => {
  const { home, me, issuer } = await setUp();
  const flags = ['--device', '--client-id', 'public', '--issuer', issuer];
  const { address, ended } = await home.startLogin(['@api', ...flags]);
  const page = await pageAt(address);
  await page.click('button:text("Continue")');
  await signIn(page);
  expect(await ended).toMatchObject({ code: 0 });
  expect(await me()).toBe('ann');
});
