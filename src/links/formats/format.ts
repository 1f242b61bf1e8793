import { type Fields, fieldsOf } from '../../util/objects.js';

/** A link as a body has it: perhaps relative, perhaps a template. */
export interface BodyLink {
  rel: string;
  href: string;
  /** Its other fields, such as `type`, `title` and `templated`. */
  fields?: Fields;
}

/**
 * One way of writing links into JSON. A format is known by the body's shape, since most say
 * `application/json`.
 */
export interface LinkFormat {
  links(body: Fields, pageContext?: string): BodyLink[];
  /**
   * The links that lead to an API's resources, if the body is its root. Without this, its `links`
   * do.
   */
  entryPoints?(body: Fields, url: string): BodyLink[];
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
