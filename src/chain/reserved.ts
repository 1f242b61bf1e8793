export const verbs = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'] as const;

export function isVerb(name: string): boolean {
  return verbs.some((verb) => verb === name);
}

/** The names that a node answers itself. A child with one of them needs `$child`. */
export const reservedNames = [
  ...verbs,
  'uri',
  'path',
  '$template',
  '$templates',
  '$params',
  '$child',
  '$with',
  '$match',
  '$pages',
  'toString',
  'toJSON',
  'then',
] as const;

/** The names that a node answers unless it has a child of that name. */
export const yieldingNames = [
  '$at',
  '$follow',
  '$links',
  '$items',
  '$related',
  '$actions',
  '$act',
] as const;

const reserved = new Set<string>(reservedNames);

export function isReserved(name: string): boolean {
  return reserved.has(name);
}

/** What test runners, loggers, serialisers and UI frameworks read to learn what an object is. */
const probes = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['prototype', 'catch', 'finally', 'inspect', 'toPrimitive', 'toISOString', 'displayName'],
  ...['asymmetricMatch', 'jasmineToString', 'toAsymmetricMatcher', 'isSinonProxy', 'getMockName'],
  ...['nodeType', 'nodeName', 'tagName', 'hasAttribute', 'ownerDocument', 'jquery'],
  ...['toBSON', '_bsontype', '_owner', '_store', 'ngOnDestroy', 'isReactComponent'],
]);

/** As in `__esModule`, `@@iterator`, `$$typeof` and `_isMockFunction`. */
const probePrefix = /^(?:__|@@|\$\$|_is[A-Z])/;

export function isProbe(key: string): boolean {
  return probes.has(key) || probePrefix.test(key);
}

/** What `await`, JSON, spies, event emitters and wrappers read of a function that they are given. */
const functionProbes = new Set([
  ...['then', 'toJSON', 'calls', 'restore', 'calledBefore', 'listener', 'placeholder'],
  ...['defaultProps', 'propTypes'],
]);

/** As in `mockRestore`, and the private marks that libraries leave on a function. */
const functionProbePrefix = /^(?:_|mock(?:[A-Z]|$))/;

export function isFunctionProbe(key: string): boolean {
  return isProbe(key) || functionProbes.has(key) || functionProbePrefix.test(key);
}

/** Tools read these of any function. They are steps where one can be taken, and else undefined. */
export function isFunctionProperty(key: string): boolean {
  return key === 'name' || key === 'length';
}

export function isObjectMethod(key: string): boolean {
  return key !== 'constructor' && key[0] !== '_' && Object.hasOwn(Object.prototype, key);
}
