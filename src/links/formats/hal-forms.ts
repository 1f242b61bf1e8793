import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import { type ActionField, type LinkFormat, linksTo, objectsIn } from './format.js';

export const halFormsType = 'application/prs.hal-forms+json';

/** HAL-FORMS: `_templates` by name. A form without a `target` goes to the resource itself. */
export const halForms: LinkFormat = {
  actions({ _templates, _links }, { document }) {
    const [self] = linksTo('self', fieldsOf(_links).self);
    return Object.entries(fieldsOf(_templates)).flatMap(([rel, template]) => {
      const { method, contentType, target, properties } = fieldsOf(template);
      const href = scalarOf(target) || (self?.href ?? '');
      // An embedded resource without a `self` has no address. That of its page must not stand in.
      if (!href && document !== undefined) return [];
      return {
        rel,
        href,
        fields: { templated: href.includes('{') },
        method: scalarOf(method) || 'GET',
        type: scalarOf(contentType) || 'application/json',
        takes: objectsIn(properties).map(fieldOf),
        isClosed: Array.isArray(properties),
      };
    });
  },

  markup: () => ['_templates'],
};

function fieldOf({ name, required, value, templated, options }: Fields): ActionField {
  const { inline, valueField = 'value', selectedValues, maxItems } = fieldsOf(options);
  const selected = itemsOf(selectedValues);
  const isSingle = selected.length <= 1 && !(Number(maxItems) > 1);
  // An empty text is the format's way to say that there is no value.
  const preset = value === '' || templated === true ? undefined : value;
  const valueIn = (option: unknown) =>
    isPlainObject(option) ? option[scalarOf(valueField)] : option;
  return {
    name: scalarOf(name),
    required: required === true,
    value: preset ?? (isSingle ? selected[0] : selected),
    options: Array.isArray(inline) ? inline.map(valueIn) : undefined,
  };
}
