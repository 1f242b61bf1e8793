import { type Fields, fieldsOf, isPlainObject, itemsOf } from '../../util/objects.js';

/** A link as a body has it: perhaps relative, perhaps a template. */
export interface BodyLink {
  rel: string;
  href: string;
  /** Its other fields, such as `type`, `title` and `templated`. */
  fields?: Fields;
}

/** One related resource: the body's own copy of it, or else the link to fetch it by. */
export type Target = { copy: unknown } | { link: BodyLink; rest?: Rest };

/** Given the resources that a link has led to, gives those that it should have led to as well. */
export type Rest = (resources: readonly unknown[]) => Target[];

/** The resources of one rel, as far as the body says more about them than its links do. */
export interface Relation {
  rel: string;
  /** A function, since it may find that they cannot be had. It then throws a `RouteError`. */
  targets(): Target[];
}

/** What a body is read with. */
export interface Surroundings {
  /** What its links are relative to. */
  url: string;
  /** For an item or an embedded resource, the body that it stood in. */
  document?: unknown;
}

/** One of the values that an action takes. */
export interface ActionField {
  name: string;
  required: boolean;
  /** What is sent unless you give a value. */
  value?: unknown;
  /** The only values that it may have. */
  options?: unknown[] | undefined;
}

/** An action as a body has it: a link with an operation. */
export interface BodyAction extends BodyLink {
  method: string;
  /** The media type of its body. */
  type: string | undefined;
  takes: ActionField[];
  /** Whether it takes no other fields than those. */
  isClosed?: boolean;
  /** Set if a list in its query is one param with commas, as in STAC. */
  joinsLists?: boolean;
  /** The address of a resource that lists its fields. */
  info?: string | undefined;
}

/**
 * One way of writing hypermedia in JSON. A format is known by the body's shape, since most say
 * `application/json`.
 */
export interface LinkFormat {
  links?(body: Fields, document?: unknown): BodyLink[];
  /** The links that lead to an API's resources, if the body is its root. Without this, its `links` do. */
  entryPoints?(body: Fields, url: string): BodyLink[];
  relations?(body: Fields, around: Surroundings): Relation[];
  actions?(body: Fields, around: Surroundings): BodyAction[];
  /** The names of the body's fields that are the format's own, and so are never a page's items. */
  markup?(body: Fields): string[];
}

/** The links in what may be a URL, an object with an `href`, or a list of those. */
export function linksTo(rel: string, targets: unknown): BodyLink[] {
  return [targets].flat().flatMap((target) => {
    const fields = fieldsOf(target);
    const href = typeof target === 'string' ? target : fields.href;
    return typeof href === 'string' && href !== '' ? { rel, href, fields } : [];
  });
}

export function isHttpUrl(value: unknown): value is string {
  return typeof value === 'string' && /^https?:\/\/\S+$/i.test(value);
}

/** Whether a value is a URL or a path. */
export function isAddress(value: unknown): value is string {
  return isHttpUrl(value) || (typeof value === 'string' && /^\.{0,2}\/\S*$/.test(value));
}

/** The objects of what should be a list of them. */
export function objectsIn(list: unknown): Fields[] {
  return itemsOf(list).filter(isPlainObject);
}
