import { DescriptionError } from '../../errors.js';
import type { ParamStyle } from '../../model/address/styles.js';
import { paramStyles } from '../../model/address/styles.js';
import type { ResourceTemplateData } from '../../model/data.js';
import { checkCount, checkDepth } from '../../model/limits.js';
import { parseTemplate } from '../../template/parse.js';
import { impliesOptional } from '../../template/syntax.js';
import { compact, isPlainObject, ownValue } from '../../util/objects.js';
import { messageOf, quote } from '../../util/text.js';
import type { Reader } from '../reader.js';
import { readOperations } from './operations.js';

/** The described_routes format: a list of resource templates, or one. */
export const describedRoutes: Reader = {
  recognizes: (data) => (Array.isArray(data) ? data.some(isTemplate) : isTemplate(data)),
  read: (data) => readTemplates(data),
};

function isTemplate(data: unknown): boolean {
  return isPlainObject(data) && ('path_template' in data || 'uri_template' in data);
}

/** Checks parsed data field by field, and gives it in the one spelling that the model knows. */
export function readTemplates(data: unknown): ResourceTemplateData[] {
  let count = 0;

  /** `trail` has the labels of the templates above, which an error shows. */
  function readList(list: unknown, trail: string[]): ResourceTemplateData[] {
    const items = Array.isArray(list) ? list : [list];
    return items.map((item, index) => readTemplate(item, [...trail, labelOf(item, index)]));
  }

  function readTemplate(item: unknown, trail: string[]): ResourceTemplateData {
    checkCount(++count);
    checkDepth(trail.length, trail.at(-1) ?? '');
    const fail = (problem: string): never => {
      throw new DescriptionError(`The template ${quote(trail.join(' > '))} ${problem}`);
    };
    if (!isPlainObject(item))
      return fail('must be an object with a path_template or a uri_template');
    const fields = readFields(item, fail);
    try {
      [fields.params, fields.optional_params] = completeParams(fields);
    } catch (error) {
      fail(`is broken. ${messageOf(error)}`);
    }
    const children = item.resource_templates;
    return compact({ ...fields, resource_templates: children ? readList(children, trail) : [] });
  }

  return readList(data, []);
}

function labelOf(item: unknown, index: number): string {
  const label = isPlainObject(item) ? (item.name ?? item.rel) : undefined;
  return typeof label === 'string' ? label : `#${index + 1}`;
}

function readFields(item: Record<string, unknown>, fail: (problem: string) => never) {
  function text(field: string, value = ownValue(item, field)): string | undefined {
    // YAML reads `rel: 404` as a number.
    if (typeof value === 'string' || typeof value === 'number')
      return String(value).trim() || undefined;
    return value == null ? undefined : fail(`has a ${field} that is not text`);
  }

  function list(field: string): string[] {
    const value = ownValue(item, field) ?? [];
    const items: unknown[] = Array.isArray(value) ? value : (text(field) ?? '').split(/[\s,]+/);
    return [...new Set(items.flatMap((entry) => text(`value in ${field}`, entry ?? '') ?? []))];
  }

  function map<Value>(field: string, read: (value: string) => Value): Record<string, Value> {
    const value = ownValue(item, field) ?? {};
    if (!isPlainObject(value)) return fail(`has a ${field} that is not a map`);
    return Object.fromEntries(
      Object.entries(value).map(([key, entry]) => [
        key,
        read(text(`value in ${field}`, entry ?? '') ?? ''),
      ]),
    );
  }

  const flag = (field: string) => item[field] === true || item[field] === 'true';
  const method = (name: string) =>
    /^[a-z][\w-]*$/i.test(name)
      ? name.toUpperCase()
      : fail(`has the option ${quote(name)}, which is not an HTTP method`);
  const style = (name: string): ParamStyle =>
    paramStyles.find((known) => known === name) ??
    fail(`has the unknown param style ${quote(name)}`);

  const [path_template, uri_template] = [text('path_template'), text('uri_template')];
  if (!path_template && !uri_template) fail('has neither a path_template nor a uri_template');
  return {
    name: text('name'),
    rel: text('rel'),
    path_template,
    uri_template,
    params: list('params'),
    optional_params: [...list('optional_params'), ...list('optional_parameters')],
    options: [...new Set(list('options').map(method))],
    aliases: list('aliases'),
    pass_through: flag('pass_through'),
    open_ended: flag('open_ended'),
    param_styles: map('param_styles', style),
    api_base: text('api_base'),
    method_bases: map('method_bases', String),
    operations: readOperations(item.operations, fail),
  };
}

/** The declared params, and after them those that the patterns imply. Throws on a bad pattern. */
function completeParams(data: ResourceTemplateData): [required: string[], optional: string[]] {
  const required = new Set(data.params);
  const optional = new Set(data.optional_params?.filter((name) => !required.has(name)));
  const expressions = [data.uri_template, data.path_template]
    .flatMap((pattern) => (pattern ? parseTemplate(pattern, 'draft').parts : []))
    .filter((part) => typeof part !== 'string');
  for (const expression of expressions) {
    for (const { key, fallback } of expression.variables) {
      if (required.has(key) || optional.has(key)) continue;
      if (impliesOptional(expression) || fallback !== undefined) optional.add(key);
      else required.add(key);
    }
  }
  return [[...required], [...optional]];
}
