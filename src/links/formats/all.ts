import { collectionJson } from './collection-json.js';
import type { LinkFormat } from './format.js';
import { hal } from './hal.js';
import { halForms } from './hal-forms.js';
import { hydra } from './hydra.js';
import { jsonApi } from './json-api.js';
import { linkList } from './link-list.js';
import { oData } from './odata.js';
import { redfish } from './redfish.js';
import { siren } from './siren.js';
import { urlFields } from './url-fields.js';

/** Every format that is read. A body may be in several at once. */
export const formats: readonly LinkFormat[] = [
  hal,
  halForms,
  jsonApi,
  linkList,
  siren,
  oData,
  redfish,
  hydra,
  collectionJson,
  urlFields,
];
