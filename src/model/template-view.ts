import type { Address } from './address/compile.js';
import type { ResourceTemplateData } from './data.js';
import type { Operation } from './operation.js';

/** A `ResourceTemplate` as it is seen by the helpers that it imports, which cannot import it. */
export interface TemplateView {
  readonly data: Readonly<ResourceTemplateData>;
  readonly address: Address;
  readonly params: readonly string[];
  readonly optionalParams: readonly string[];
  readonly methods: readonly string[];
  readonly operations: readonly Operation[];
  readonly parent: TemplateView | undefined;
  readonly children: readonly TemplateView[];
}
