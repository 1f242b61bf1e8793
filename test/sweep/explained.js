// The kinds of wrong or refused calls that docs/operations.md explains, under its headings.
// Each predicate checks both the cause in the description and the effect that the page names.

import { outlineOf } from './operations.js';
import { differences, expectedRequest, variablesOf } from './oracle.js';

const segmentsOf = (path) => outlineOf(path).split('/').filter(Boolean);
const isSamePlace = (a, b) => segmentsOf(a).join('/') === segmentsOf(b).join('/');
const templatePath = ({ pathTemplate }) => pathTemplate.replace(/\{[?&][^{}]*\}/g, '');

function sharesAddress({ operation, operations }, { way, bare, request }, values) {
  if (way !== 'chain' || !bare || !request) return false;
  const outline = outlineOf(operation.path);
  const isTwin = (other) =>
    other !== operation && other.method === operation.method && outlineOf(other.path) === outline;
  const isVariant = ({ key }) => key.includes('#');
  const isRightFor = (other) => differences(expectedRequest(other, values), request).length === 0;
  // The request is that of the twin without a fragment, or else it has nothing
  // but the address: no constant of any of them.
  const address = {
    ...operation,
    parameters: operation.parameters.filter((parameter) => parameter.in === 'path'),
    mediaTypes: [],
  };
  const isPlain = [...request.headers.keys()].every((name) => /^(accept|content-type)$/.test(name));
  return (
    isVariant(operation) &&
    operations.some(isTwin) &&
    ((isPlain && isRightFor(address)) ||
      operations.some((other) => !isVariant(other) && isTwin(other) && isRightFor(other)))
  );
}

function namesMember({ operation, operations }, { way, reach }, values) {
  if (way !== 'chain') return false;
  const own = segmentsOf(operation.path);
  const position = variablesOf(operation).length;
  const isNamedMember = (other) =>
    segmentsOf(other.path)[own.length]?.includes('{}') &&
    own.every((segment, index) => segment === segmentsOf(other.path)[index]) &&
    values.query.has(variablesOf(other)[position]?.name);
  return (
    operations.some(isNamedMember) &&
    segmentsOf(templatePath(reach().$template)).length > own.length
  );
}

function idIsTaken({ app, operation: { id, path } }, { way }) {
  if (way !== 'id') return false;
  const template = app.$child(id).$template;
  const isName = template.name === id || (template.rel === id && !template.parent);
  return isName && !isSamePlace(templatePath(template), path);
}

function hasEmptySegment({ operation }, { way, request }) {
  const sent = request && new URL(request.url).pathname;
  return way === 'chain' && operation.path.includes('//') && sent?.includes('//') === false;
}

const KINDS = {
  'Operations that share a path and a method': sharesAddress,
  "A query param with the name of a member's param": namesMember,
  'An operation id that is also a name': idIsTaken,
  'An empty segment': hasEmptySegment,
};

/** The kind that explains a wrong or refused call, if one does. */
export function kindOf(swept, outcome) {
  return Object.keys(KINDS).find((kind) => {
    try {
      return KINDS[kind](swept, outcome, outcome.values);
    } catch {
      // A call that leads to no node is of none of these kinds.
      return false;
    }
  });
}
