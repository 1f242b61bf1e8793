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
  // Set if the schemes are behind a `$ref` that cannot be followed. They are then unusable. If they
  // were left out, a secret that is meant as an API key would be sent as a Bearer token.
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
  const eachDefined = Object.keys(defined?.value ?? {}).map((name) => ({ [name]: [] }));
  const security = usual.length > 0 ? usual : alternativesIn(eachDefined);
  const isPublic = Array.isArray(operation.security) && operation.security.length === 0;
  if (security.length === 0) return {};
  return { security, credentials: isPublic ? 'none' : 'unstated' };
}

/** These answer a challenge or sign the request, so a secret cannot be sent as it is. */
const challengeSchemes = /^(?:digest|negotiate|ntlm|hoba|mutual|hawk|scram-.*|aws4-.*)$/i;
const keyPlaces = ['header', 'query', 'cookie'] as const;

function readScheme(name: string, definition: Fields, scopes: string[]): SecurityScheme {
  const { type, scheme, flow, flows } = definition;
  const key = scalarOf(definition.name);
  const place = keyPlaces.find((known) => known === definition.in);
  if (type === 'apiKey' && key && place) return { name, type, in: place, key };
  if (type === 'basic' || /^basic$/i.test(scalarOf(scheme))) return { name, type: 'basic' };
  const word = type === 'http' ? scalarOf(scheme).trim() : '';
  if (challengeSchemes.test(word))
    return { name, type: 'unusable', problem: `is HTTP ${word}, which pathto does not speak` };
  // Swagger has one flow a scheme, and calls client credentials `application`.
  const tokenUrlOf = (openApiName: string, swaggerName: string) => {
    const settings = flow === swaggerName ? definition : fieldsOf(fieldsOf(flows)[openApiName]);
    return scalarOf(settings.tokenUrl);
  };
  return compact({
    name,
    type: 'bearer',
    passwordUrl: tokenUrlOf('password', 'password'),
    clientCredentialsUrl: tokenUrlOf('clientCredentials', 'application'),
    prefix: prefixOf(word),
    metadataUrl: scalarOf(definition.openIdConnectUrl),
    scopes,
  });
}

/** What stands before the token in the place of `Bearer`: `Token`, for the HTTP scheme `token`. */
function prefixOf(scheme: string): string | undefined {
  const isWord = /^[\w.-]+$/.test(scheme);
  if (!isWord || scheme.toLowerCase() === 'bearer') return undefined;
  return scheme.charAt(0).toUpperCase() + scheme.slice(1);
}
