import type { LinkFormat } from './format.js';

/** Collection+JSON. Its lists beside `items` are forms, and its `links` are a list like any other. */
export const collectionJson: LinkFormat = {
  markup: ({ version, href }) =>
    version === '1.0' && href ? ['version', 'href', 'queries', 'template'] : [],
};
