import { resolveUrl } from '../../http/urls.js';
import { trimSlashes } from '../../util/text.js';
import { type BodyLink, isAddress, isHttpUrl, type LinkFormat } from './format.js';

/** Plain fields that hold URLs, as GitHub and Django REST write them. */
export const urlFields: LinkFormat = {
  links: (body) =>
    Object.entries(body).flatMap(([key, href]) => {
      // Any other field with a URL may be a user's data, so it is followed only when it is named.
      const rel =
        key === 'url'
          ? 'self'
          : (/^(.+)_url$/.exec(key)?.[1] ?? /^(?:next|previous)$/.exec(key)?.[0]);
      // A `next` that begins with a slash may be a cursor.
      const isLink = key.endsWith('url') ? isAddress(href) : isHttpUrl(href);
      if (!rel || !isLink) return [];
      return { rel, href: String(href), fields: { templated: String(href).includes('{') } };
    }),

  /** Django REST's root has nothing but URLs under its own, each named like its path. */
  entryPoints(body, url) {
    if (!Object.values(body).every(isHttpUrl)) return [];
    const links = Object.entries(body).flatMap(([rel, href]) =>
      isHttpUrl(href) && !href.includes('{') ? { rel, href } : [],
    );
    const pathOf = ({ href }: BodyLink) => resolveUrl(href)?.pathname ?? '';
    const isIndex =
      links.length === Object.keys(body).length &&
      links.every((link) => pathOf(link).startsWith(`${trimSlashes(new URL(url).pathname)}/`)) &&
      links.some((link) => trimSlashes(pathOf(link)).endsWith(`/${link.rel}`));
    return isIndex ? links : [];
  },
};
