import type { InteractiveFlow, Operation, SecurityScheme } from '../../model/operation.js';
import { compact, type Fields, fieldsOf, itemsOf, ownValue, scalarOf } from '../../util/objects.js';
import type { DocumentContext, Located } from './references.js';

/**
 * How an operation is authenticated. One that does not say gets the schemes that the document
 * defines.
 */
export function readSecurity(
  { value: operation, file: operationFile }: Located,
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
  const definitionOf = (name: string) =>
    resolveIfSound(ownValue(defined?.value ?? {}, name), defined?.file ?? '');
  const definedNames = Object.keys(defined?.value ?? {});

  function schemeByName(name: string, scopes: string[]): SecurityScheme[] {
    const definition = definitionOf(name);
    if (definition) return [readScheme(name, definition.value, scopes)];
    const isReference = '$ref' in fieldsOf(ownValue(defined?.value ?? {}, name));
    const problem = 'is behind a $ref that could not be followed';
    return isLost || isReference ? [{ name, type: 'unusable', problem }] : [];
  }

  function schemeByUri(uri: string, scopes: string[], file: string): SecurityScheme {
    const definition = resolveIfSound({ $ref: uri }, file)?.value;
    if (!definition?.type)
      return { name: uri, type: 'unusable', problem: 'is a URI that leads to no scheme' };
    // A component keeps its name, so that one entry of `auth.schemes` serves both ways to name it.
    const name = definedNames.find((own) => definitionOf(own)?.value === definition);
    return readScheme(name ?? uri, definition, scopes);
  }

  function schemesIn(requirement: unknown, file: string): SecurityScheme[] {
    return Object.entries(fieldsOf(requirement)).flatMap(([name, listed]) => {
      const scopes = itemsOf(listed).map(scalarOf);
      const isUri = !definedNames.includes(name) && looksLikeUri(name, document);
      return isUri ? schemeByUri(name, scopes, file) : schemeByName(name, scopes);
    });
  }

  const alternativesIn = (requirements: unknown, file = '') =>
    itemsOf(requirements)
      .map((requirement) => schemesIn(requirement, file))
      .filter((schemes) => schemes.length > 0);

  const stated = operation.security
    ? alternativesIn(operation.security, operationFile)
    : alternativesIn(document.security);
  if (stated.length > 0) return { security: stated };
  const usual = alternativesIn(document.security);
  const eachDefined = definedNames.map((name) => ({ [name]: [] }));
  const security = usual.length > 0 ? usual : alternativesIn(eachDefined);
  const isPublic = Array.isArray(operation.security) && operation.security.length === 0;
  if (security.length === 0) return {};
  return { security, credentials: isPublic ? 'none' : 'unstated' };
}

const beforeSchemeUris = /^3\.[01]\b/;
const pathOrFileName = /[/:#]|\.(?:json|ya?ml)$/;

/**
 * OpenAPI 3.2 lets a requirement name its scheme by URI. In an older document, only a pointer is
 * taken for one. A plain word is a name that the author forgot to define.
 */
function looksLikeUri(name: string, { openapi, swagger }: Fields): boolean {
  const isOlder = swagger !== undefined || beforeSchemeUris.test(scalarOf(openapi));
  return isOlder ? name.includes('#/') : pathOrFileName.test(name);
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
  const settingsOf = (openApiName: string, swaggerName: string) =>
    flow === swaggerName ? definition : fieldsOf(fieldsOf(flows)[openApiName]);
  const password = settingsOf('password', 'password');
  const clientCredentials = settingsOf('clientCredentials', 'application');
  return compact({
    name,
    type: 'bearer',
    passwordUrl: scalarOf(password.tokenUrl),
    clientCredentialsUrl: scalarOf(clientCredentials.tokenUrl),
    passwordRefreshUrl: scalarOf(password.refreshUrl),
    clientCredentialsRefreshUrl: scalarOf(clientCredentials.refreshUrl),
    browserFlow: flowOf(settingsOf('authorizationCode', 'accessCode'), 'authorizationUrl'),
    deviceFlow: flowOf(fieldsOf(fieldsOf(flows).deviceAuthorization), 'deviceAuthorizationUrl'),
    prefix: prefixOf(word),
    metadataUrl: scalarOf(definition.openIdConnectUrl),
    scopes,
  });
}

function flowOf(settings: Fields, startField: string): InteractiveFlow | undefined {
  const startUrl = scalarOf(settings[startField]);
  const tokenUrl = scalarOf(settings.tokenUrl);
  if (!startUrl || !tokenUrl) return undefined;
  return compact({ startUrl, tokenUrl, refreshUrl: scalarOf(settings.refreshUrl) });
}

/** What stands before the token in the place of `Bearer`: `Token`, for the HTTP scheme `token`. */
function prefixOf(scheme: string): string | undefined {
  const isWord = /^[\w.-]+$/.test(scheme);
  if (!isWord || scheme.toLowerCase() === 'bearer') return undefined;
  return scheme.charAt(0).toUpperCase() + scheme.slice(1);
}
