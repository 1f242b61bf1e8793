// The jar of a page's bundle must give what tough-cookie gives, or refuse.
import { CookieJar as FullJar } from 'tough-cookie';
import { expect, test } from 'vitest';
import { CookieJar } from '../../src/platform/tough-cookie.browser.js';

async function filled(Jar, cookies) {
  const jar = new Jar();
  for (const cookie of cookies) await jar.setCookie(cookie, 'https://api.shop.example/v1/login');
  return jar;
}

const addresses = [
  'https://api.shop.example/',
  'https://api.shop.example/v1',
  'https://api.shop.example/v1/me',
  'https://api.shop.example/v10',
  'http://api.shop.example/v1/me',
  'https://other.example/v1/me',
];

test.each([
  [['s=1']],
  [['s=1; Path=/', 't=a=b; path=/; HttpOnly']],
  [['s=1; Path=/v1/me']],
  [['s=1; Path=/; Secure']],
  [['s=1; Path=/; Domain=.shop.example']],
  [['s=1', 's=2']],
  [['s=1', 's=; Max-Age=0']],
  [['s=1', 's=; Expires=Thu, 01 Jan 1970 00:00:00 GMT']],
  [['s=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:00 GMT']],
])('%j is sent where tough-cookie sends it', async (cookies) => {
  const [small, full] = [await filled(CookieJar, cookies), await filled(FullJar, cookies)];
  for (const address of addresses)
    expect(await small.getCookieString(address), address).toBe(await full.getCookieString(address));
});

test('a request that would lack the cookie of another host is refused', async () => {
  const jar = await filled(CookieJar, ['s=1; Path=/; Domain=shop.example']);
  await expect(jar.getCookieString('https://www.shop.example/')).rejects.toThrow('--platform=node');
});
