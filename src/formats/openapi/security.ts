import type { Operation, SecurityScheme } from '../../model/operation.js';
import { compact, type Fields, fieldsOf, itemsOf, ownValue, scalarOf } from '../../util/objects.js';
import type { DocumentContext } from './references.js';

/**
 * How an operation is authenticated. One that does not say gets the schemes that the document
 * defines.
 */
export function readSecurity(
  operation: Fields,
  { document, references }: DocumentContext,
): Pick<Operation, 'security' | 'credentials'> {
  const { resolveIfSound } = references;
  // A scheme that is defined but out of reach must not pass for a Bearer token.
  let isLost = false;
  const follow = (value: unknown, file = '') => {
    const found = resolveIfSound(value, file);
    isLost ||= !found && '$ref' in fieldsOf(value);
    return found;
  };
  const components = follow(document.components);
  const defined = document.securityDefinitions
    ? follow(document.securityDefinitions)
    : follow(components?.value.securitySchemes, components?.file);
  const schemeFor = (name: string, scopes: unknown): SecurityScheme[] => {
    const listed = ownValue(defined?.value ?? {}, name);
    const definition = resolveIfSound(listed, defined?.file ?? '');
    if (definition) return [readScheme(name, definition.value, itemsOf(scopes).map(scalarOf))];
    const problem = 'is behind a $ref that could not be followed';
    return isLost || '$ref' in fieldsOf(listed) ? [{ name, type: 'unusable', problem }] : [];
  };
  const alternativesIn = (requirements: unknown) =>
    itemsOf(requirements)
      .map((requirement) =>
        Object.entries(fieldsOf(requirement)).flatMap(([name, scopes]) => schemeFor(name, scopes)),
      )
      .filter((schemes) => schemes.length > 0);

  const stated = alternativesIn(operation.security ?? document.security);
  if (stated.length > 0) return { security: stated };
  const usual = alternativesIn(document.security);
  const security =
    usual.length > 0
      ? usual
      : alternativesIn(Object.keys(defined?.value ?? {}).map((name) => ({ [name]: [] })));
  const isPublic = Array.isArray(operation.security) && operation.security.length === 0;
  return security.length > 0 ? { security, credentials: isPublic ? 'none' : 'unstated' } : {};
}

/** These answer a challenge or sign the request, so a secret cannot be sent as it is. */
const challengeSchemes = /^(?:digest|negotiate|ntlm|hoba|mutual|hawk|scram-.*|aws4-.*)$/i;

function readScheme(name: string, definition: Fields, scopes: string[]): SecurityScheme {
  const { type, scheme, flow, flows, in: place } = definition;
  const key = scalarOf(definition.name);
  if (type === 'apiKey' && key && (place === 'header' || place === 'query' || place === 'cookie')) {
    return { name, type, in: place, key };
  }
  if (type === 'basic' || /^basic$/i.test(scalarOf(scheme))) return { name, type: 'basic' };
  const word = type === 'http' ? scalarOf(scheme).trim() : '';
  if (challengeSchemes.test(word))
    return { name, type: 'unusable', problem: `is HTTP ${word}, which pathto does not speak` };
  // Swagger has one flow a scheme, and calls client credentials `application`.
  const tokenUrlOf = (current: string, former: string) =>
    scalarOf((flow === former ? definition : fieldsOf(fieldsOf(flows)[current])).tokenUrl);
  return compact({
    name,
    type: 'bearer',
    passwordUrl: tokenUrlOf('password', 'password'),
    clientCredentialsUrl: tokenUrlOf('clientCredentials', 'application'),
    prefix: /^(?!bearer$)[\w.-]+$/i.test(word)
      ? word.replace(/^[a-z]/, (first) => first.toUpperCase())
      : undefined,
    metadataUrl: scalarOf(definition.openIdConnectUrl),
    scopes,
  });
}
