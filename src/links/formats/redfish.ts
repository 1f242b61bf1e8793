import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import {
  type ActionField,
  type BodyAction,
  type LinkFormat,
  linksTo,
  objectsIn,
  type Target,
} from './format.js';

/** The names of a resource's annotations and links, as opposed to its data. */
const markupName = /@|^(?:Links|Actions|Oem)$/;

/** Redfish: references as `{ "@odata.id" }`, and `Actions`. */
export const redfish: LinkFormat = {
  links(body) {
    // Plain OData has a link of its own to what is expanded.
    const hasOwnLink = (rel: string) =>
      `${rel}@odata.navigationLink` in body || `${rel}@navigationLink` in body;
    const references = referencesOf(body)
      .filter(([rel]) => !hasOwnLink(rel))
      .flatMap(([rel, objects]) => objects.flatMap((object) => linksTo(rel, object['@odata.id'])));
    return [...references, ...linksTo('next', body['Members@odata.nextLink'])];
  },

  relations: (body) =>
    referencesOf(body).map(([rel, objects]) => ({
      rel,
      targets: () => objects.flatMap((object) => targetsOf(rel, object)),
    })),

  actions: (body) => actionsIn(fieldsOf(body.Actions), 0),

  markup: (body) =>
    isRedfish(body) ? Object.keys(body).filter((name) => markupName.test(name)) : [],
};

/** A page of plain OData has its items in `value`, and they are no links of the page. */
function isRedfish(body: Fields): boolean {
  const isResource = '@odata.id' in body || '@odata.type' in body || 'Members@odata.count' in body;
  return isResource && !Array.isArray(body.value);
}

export function isRedfishRoot(body: unknown): boolean {
  return typeof fieldsOf(body).RedfishVersion === 'string';
}

const maxDepth = 6;

/** The references by rel, which is the path to them without `Links`: `Chassis`, `Boot.BootOptions`. */
function referencesOf(body: Fields): [rel: string, objects: Fields[]][] {
  const found = new Map<string, Fields[]>();

  function collect(holder: Fields, path: string[], depth: number): void {
    for (const [name, value] of Object.entries(holder)) {
      const inner = name === 'Links' ? path : [...path, name];
      const objects = objectsIn([value].flat());
      const references = objects.filter((object) => typeof object['@odata.id'] === 'string');
      const isEmptyLink = Array.isArray(value) && value.length === 0 && holder === body.Links;
      const rel = inner.join('.');
      if (references.length > 0 || isEmptyLink)
        found.set(rel, [...(found.get(rel) ?? []), ...references]);
      if (references.length > 0 || depth === maxDepth) continue;
      for (const object of objects) collect(object, inner, depth + 1);
    }
  }

  if (isRedfish(body)) collect(body, [], 0);
  return [...found];
}

/** With `$expand`, a reference is the resource itself. */
function targetsOf(rel: string, reference: Fields): Target[] {
  const isExpanded = Object.keys(reference).some((name) => !name.includes('@'));
  return isExpanded
    ? [{ copy: reference }]
    : linksTo(rel, reference['@odata.id']).map((link) => ({ link }));
}

const allowableValues = '@Redfish.AllowableValues';

/** A vendor's actions are under `Oem`, and some have the vendor's name between. */
function actionsIn(actions: Fields, depth: number): BodyAction[] {
  return Object.entries(actions).flatMap(([name, action]) => {
    if (!isPlainObject(action)) return [];
    if (typeof action.target !== 'string') return depth < 2 ? actionsIn(action, depth + 1) : [];
    const takes = Object.keys(action)
      .filter((key) => key.endsWith(allowableValues))
      .map((key) => ({
        name: key.replace(allowableValues, ''),
        required: false,
        options: itemsOf(action[key]),
      }));
    const info = scalarOf(action['@Redfish.ActionInfo']) || undefined;
    return {
      rel: name.replace(/^#/, ''),
      href: action.target,
      method: 'POST',
      type: 'application/json',
      takes,
      info,
    };
  });
}

/** The fields that an ActionInfo resource lists. Undefined if the body is none. */
export function fieldsInActionInfo(body: unknown): ActionField[] | undefined {
  const { Parameters } = fieldsOf(body);
  if (!Array.isArray(Parameters)) return undefined;
  return objectsIn(Parameters).map(({ Name, Required, AllowableValues }) => ({
    name: scalarOf(Name),
    required: Required === true,
    options: Array.isArray(AllowableValues) ? AllowableValues : undefined,
  }));
}
