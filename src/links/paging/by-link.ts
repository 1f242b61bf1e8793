import { fieldsOf } from '../../util/objects.js';
import { toLinks } from '../body.js';
import { type BodyLink, linksTo } from '../formats/format.js';
import type { Link } from '../header.js';
import type { Page } from './page.js';

export const nextKeys = /^next(?:page|records)?(?:link|url|uri|href)?$/;

/** A link in a plain field, such as `next_page_url` or `paging.next`. */
export function nextLinkIn({ fields, url }: Page): Link | undefined {
  // A cursor may begin with a slash too, but has no query and is not under this page's path.
  const isAddress = ({ href }: BodyLink, key: string) =>
    /(?:link|url|uri|href)$/.test(key) ||
    /^https?:\/\/|\?[^=]+=/i.test(href) ||
    href.startsWith(`/${url.pathname.split('/')[1]}/`);
  const found = fields.flatMap(({ key, value }) =>
    nextKeys.test(key)
      ? linksTo('next', fieldsOf(value).uri ?? fieldsOf(value).url ?? value).filter((link) =>
          isAddress(link, key),
        )
      : [],
  );
  return toLinks(found, url.href)[0];
}
