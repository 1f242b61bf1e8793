import { urlEncodedType } from '../../util/media-types.js';
import { type Fields, scalarOf } from '../../util/objects.js';
import { type ActionField, type LinkFormat, linksTo, objectsIn, type Target } from './format.js';
import { listedLinks } from './link-list.js';

/** Siren's `entities` and `actions`. Its `links` are a list like any other. */
export const siren: LinkFormat = {
  links: ({ entities }) =>
    listedLinks(
      objectsIn(entities).map((entity) => ({ rel: entity.rel, href: addressOf(entity) })),
    ),

  relations({ entities, links }) {
    const all = objectsIn(entities);
    return [...new Set(all.flatMap(relsOf))].map((rel) => {
      const own = all.filter((entity) => relsOf(entity).includes(rel));
      const addresses = own.map(addressOf);
      const others = listedLinks(links).filter(
        (link) => link.rel === rel && !addresses.includes(link.href),
      );
      const targets = () => [
        ...own.map((entity) => targetOf(rel, entity)),
        ...others.map((link) => ({ link })),
      ];
      return { rel, targets };
    });
  },

  actions: ({ actions }) =>
    objectsIn(actions)
      .filter(({ name, href }) => typeof name === 'string' && typeof href === 'string')
      .map(({ name, href, method, type, fields }) => ({
        rel: scalarOf(name),
        href: scalarOf(href),
        method: scalarOf(method) || 'GET',
        type: scalarOf(type) || (fields ? urlEncodedType : undefined),
        takes: objectsIn(fields).map(fieldOf),
        isClosed: Array.isArray(fields),
      })),

  markup: (body) => (Array.isArray(body.class) && body.links ? ['rel', 'properties'] : []),
};

function relsOf({ rel }: Fields): string[] {
  return [rel].flat().filter((name) => typeof name === 'string');
}

function addressOf({ href, links }: Fields): unknown {
  return href ?? listedLinks(links).find(({ rel }) => rel === 'self')?.href;
}

/** An entity with an `href` is only a link. */
function targetOf(rel: string, entity: Fields): Target {
  const [link] = linksTo(rel, entity);
  return link ? { link } : { copy: entity };
}

function fieldOf({ name, type, value, required }: Fields): ActionField {
  const field = { name: scalarOf(name), required: required === true };
  const choices = objectsIn(value);
  if (choices.length === 0) return { ...field, value };
  const selected = choices.filter((choice) => choice.selected).map((choice) => choice.value);
  const isMany = type === 'checkbox' && selected.length > 0;
  return {
    ...field,
    value: isMany ? selected : selected[0],
    options: choices.map((choice) => choice.value),
  };
}
