import { RouteError } from '../errors.js';
import { type Fields, isPlainObject } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';

const isText = (value: unknown) => typeof value === 'string';
const isToken = (value: unknown) => typeof value === 'function' || (isText(value) && value !== '');

const headerName = /^[\w!#$%&'*+.^`|~-]+$/;

const fieldKinds: Record<string, [expected: string, fits: (value: unknown) => boolean]> = {
  header: ["a header's name", (value) => isText(value) && headerName.test(value)],
  token: ['text, or a function that gives it', isToken],
  username: ['text', isText],
  password: ['text', isText],
  clientId: ['text', isText],
  clientSecret: ['text', isText],
  scopes: ['a list', Array.isArray],
  tokenUrl: ['a URL', (value) => (isText(value) && value !== '') || value instanceof URL],
  params: ['an object of fields', isPlainObject],
};

const oAuthFields = ['clientId', 'clientSecret', 'scopes', 'tokenUrl', 'params'];

/** The forms of a secret that is an object. The first with one of the given names counts. */
const forms = [
  { required: ['header', 'token'], optional: [] },
  { required: ['username', 'password'], optional: oAuthFields },
  { required: ['clientId', 'clientSecret'], optional: oAuthFields },
];

/** Refuses an option `auth` with a field that is missing, or that would be dropped in silence. */
export function checkAuth(auth: unknown): void {
  if (auth == null || auth === false) return;
  const { schemes, ...others }: Fields = isPlainObject(auth) ? auth : {};
  if (!isPlainObject(schemes)) return void checkSecret(auth, 'auth');
  const [stray] = Object.keys(others);
  if (stray)
    throw new RouteError(
      `auth takes no ${quote(stray)} beside schemes. Put it in the secret of a scheme.`,
    );
  for (const [name, secret] of Object.entries(schemes))
    checkSecret(secret, `auth.schemes[${quote(name)}]`);
}

function checkSecret(secret: unknown, label: string): void {
  if (isToken(secret)) return;
  const fields = isPlainObject(secret) ? secret : {};
  const form = forms.find(({ required }) => required.some((name) => name in fields));
  const known = form ? [...new Set([...form.required, ...form.optional])] : Object.keys(fieldKinds);
  const unknown = Object.keys(fields).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new RouteError(
      `${label} has no field ${quote(unknown)} here.${suggest(unknown, known, 'Fields')}`,
    );
  if (!form) {
    throw new RouteError(
      `${label} must be a key or token, a function that gives one, { header, token }, { username, password }, { clientId, clientSecret }, or { schemes } with those by name`,
    );
  }
  const isNeeded = (name: string) =>
    form.required.includes(name) || (name === 'clientId' && fields.clientSecret !== undefined);
  for (const [name, [expected, fits]] of Object.entries(fieldKinds)) {
    if (fields[name] === undefined ? isNeeded(name) : !fits(fields[name]))
      throw new RouteError(`${label} must have ${name}, as ${expected}`);
  }
}
