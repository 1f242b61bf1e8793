// A server for a described list operation, which pages in that operation's own shape. It reads names
// by loose patterns of its own, and shares no code with src/.
import { resolve } from './operations.js';

export const ITEMS = Array.from({ length: 7 }, (_, index) => ({ id: `item${index}` }));
const SIZE = 3;

const plain = (name) => name.toLowerCase().replace(/[^a-z]/g, '');

/** By role, the patterns for a request's params and then for a page's fields. The first that fits counts. */
const PARAMS = {
  none: /prev|before|sync|client|idempot|access|auth|api|csrf|session|^token$/,
  cursor:
    /cursor|(page|next|continu.*|pagination|skip|start|scroll)token|marker$|^continu|^(next)?pagekey$|exclusivestart/,
  after: /^(startingafter|after|afterid|sinceid|startafter)$/,
  offset: /^(page|paging|pagination)?(offset|skip|startindex|startat|start|from|firstresult)$/,
  page: /^(pagination)?(page(number|num|no|index|nr)?|currentpage|pagenumber)$/,
  size: /limit|perpage|pagesize|^(max(results|items|records)?|size|top|take|count|rows)$/,
};
const FIELDS = {
  none: /prev|before|sync|first|self/,
  more: /more|hasnext|truncated/,
  last: /^(is)?last(page)?$/,
  link: /next.*(link|url|uri|href)/,
  next: /next|cursor|continu|pag.*token|marker|lastevaluated/,
  pages: /pages|pagecount|totalpage|lastpage/,
  total:
    /^(x|odata)?(total(number)?(of)?(items?|results?|records?|rows?|entries|elements|hits|size)?(count)?|(items?|results?|records?)total|numfound|count)$/,
  ...PARAMS,
};
const roleOf = (name, patterns) =>
  Object.keys(patterns).find((role) => patterns[role].test(plain(name)));

function flatten(document, entry, depth = 0) {
  const schema = resolve(document, entry) ?? {};
  const parts =
    depth < 4 ? (schema.allOf ?? []).map((part) => flatten(document, part, depth + 1)) : [];
  return Object.assign({}, ...parts, schema, {
    properties: Object.assign({}, ...parts.map((part) => part.properties), schema.properties),
  });
}

function jsonSchemaOf(document, message) {
  const content = resolve(document, message)?.content ?? {};
  const type = Object.keys(content).find((name) => /json|\*\/\*/.test(name));
  return type && flatten(document, content[type].schema);
}

/** Every field of a page, two objects deep, with the keys that lead to it. */
function leavesOf(document, schema, path = []) {
  return Object.entries(schema.properties).flatMap(([name, entry]) => {
    const own = flatten(document, entry);
    const isObject = Object.keys(own.properties).length > 0 && own.type !== 'array';
    if (isObject) return path.length < 2 ? leavesOf(document, own, [...path, name]) : [];
    return { path: [...path, name], schema: own };
  });
}

function listPathOf(schema, leaves, pageable) {
  if (schema.type === 'array') return [];
  const lists = leaves.filter(
    ({ path, schema: own }) =>
      own.type === 'array' && !/error|warn|link|unreach|includ/i.test(path.join()),
  );
  const top = lists.filter(({ path }) => path.length === 1);
  if (pageable) return top.find(({ path }) => path[0] === (pageable.itemName ?? 'value'))?.path;
  const [only, ...others] = top.length > 0 ? top : lists.filter(({ path }) => path.length === 2);
  return others.length === 0 ? only?.path : undefined;
}

const SAMPLES = { string: 'text', integer: 42, number: 4.2, boolean: false };

/** How an operation pages, and its `answer`. Undefined if it gives no list. `by` is undefined for one page. */
export function standInFor(document, { described, parameters, method }) {
  const response = resolve(document, described.responses?.[200]);
  const schema = jsonSchemaOf(document, response);
  if (!schema || !/get|post/.test(method)) return undefined;
  const pageable = described['x-ms-pageable'];
  const leaves = leavesOf(document, schema);
  const listPath = listPathOf(schema, leaves, pageable);
  if (!listPath) return undefined;

  const inBody = Object.entries(jsonSchemaOf(document, described.requestBody)?.properties ?? {});
  const params = [
    ...inBody.map(([name, entry]) => ({ name, in: 'body', schema: flatten(document, entry) })),
    ...parameters.filter((parameter) => parameter.in === 'query'),
  ].filter(
    ({ name, schema: own }) =>
      !/date|time/.test(own.format) && (!/^(start|from)$/i.test(name) || own.type === 'integer'),
  );
  const paramFor = (role) => params.find(({ name }) => roleOf(name, PARAMS) === role);

  const headers = Object.keys(response.headers ?? {}).filter(
    (name) => /^[\w-]+$/.test(name) && !/rate/i.test(name),
  );
  const fields = [
    ...leaves.filter((leaf) => leaf.schema.type !== 'array'),
    ...headers.map((name) => ({ path: [name], schema: {}, isHeader: true })),
  ].map((field) => {
    const name = field.path
      .slice(/^(href|url|uri|link)$/.test(field.path.at(-1)) ? -2 : -1)
      .join('');
    const isLink =
      field.path.join() === pageable?.nextLinkName ||
      /^_?links,next$/i.test(field.path.slice(-2).join()) ||
      (field.isHeader && /^link$/i.test(name));
    const role = isLink ? 'link' : roleOf(name, FIELDS);
    const isText = !/integer|number|boolean/.test(field.schema.type);
    // A plain `next` is a link, unless there is a param for it.
    if (
      role === 'next' &&
      /^next(page)?$/.test(plain(name)) &&
      isText &&
      !paramFor('cursor') &&
      !paramFor('after')
    )
      return { ...field, role: 'link' };
    if (field.schema.type === 'boolean')
      return {
        ...field,
        role: /more|last/.test(role)
          ? role
          : /^next(page)?$/.test(plain(name))
            ? 'more'
            : undefined,
      };
    return { ...field, role: role === 'last' ? 'none' : role };
  });
  const has = (role) => fields.some((field) => field.role === role);
  const cursor = has('next') && (paramFor('cursor') ?? paramFor('after'));
  const by = has('link') ? 'link' : cursor ? 'cursor' : ['offset', 'page', 'after'].find(paramFor);
  // A cursor that no field gives cannot be stood in for. Nor is it known that a POST is a list.
  if (
    !by &&
    (paramFor('cursor') ||
      has('next') ||
      method === 'post' ||
      (listPath.length > 0 && !/list|search/i.test(described.operationId)))
  )
    return undefined;
  const { default: usual, minimum } = paramFor('page')?.schema ?? {};
  const firstPage = Number(usual ?? minimum ?? 1) === 0 ? 0 : 1;
  const size = by ? SIZE : ITEMS.length;

  function startOf(url, body) {
    const sentIn = (param) =>
      (param
        ? param.in === 'body'
          ? body[param.name]
          : url.searchParams.get(param.name)
        : undefined) ?? undefined;
    const given = (role) => sentIn(role === 'cursor' ? cursor : paramFor(role));
    if (url.searchParams.has('at')) return Number(url.searchParams.get('at'));
    if (given('cursor')) return Number(/\d+/.exec(given('cursor')));
    if (given('offset')) return Number(given('offset'));
    if (given('page')) return (given('page') - firstPage) * SIZE;
    return ITEMS.findIndex(({ id }) => id === given('after')) + 1;
  }

  async function answer(request) {
    const url = new URL(request.url);
    const start = startOf(url, await request.json().catch(() => ({})));
    if (!(start >= 0)) return new Response(null, { status: 400 });
    const next = start + size < ITEMS.length ? start + size : undefined;
    const number = Math.floor(start / size) + firstPage;
    const valueFor = ({ role, path, schema: own, isHeader }) => {
      if (role === 'link')
        return (
          next &&
          (isHeader && /^link$/i.test(path[0])
            ? `<?at=${next}>; rel=next`
            : `${url.origin}${url.pathname}?at=${next}`)
        );
      if (role === 'next' && by === 'cursor')
        return next && (own.type === 'integer' ? next : `c${next}`);
      if (role === 'next')
        return (
          next &&
          { page: number + 1, offset: next }[
            /page/i.test(path.at(-1)) && paramFor('page') ? 'page' : by
          ]
        );
      const values = {
        more: Boolean(next),
        last: !next,
        total: ITEMS.length,
        pages: Math.ceil(ITEMS.length / size),
        offset: start,
        page: number,
        size,
      };
      // What a count of unknown meaning should be is not known either.
      const isCount = /count|found|match|total|num|results/i.test(path.join());
      return role ? values[role] : isCount ? undefined : SAMPLES[own.type];
    };
    const page = { headers: {}, body: {} };
    const put = (path, value) => {
      const holder = path.slice(0, -1).reduce((object, key) => (object[key] ??= {}), page);
      if (value !== undefined) holder[path.at(-1)] = value;
    };
    // A page that succeeds reports no error.
    for (const field of fields.filter(({ path }) => !/error|^(ok|success)$/i.test(path.join())))
      put([field.isHeader ? 'headers' : 'body', ...field.path], valueFor(field));
    put(['body', ...listPath], ITEMS.slice(start, start + size));
    return Response.json(page.body, { headers: page.headers });
  }

  const shape = [
    ...params.map(({ name }) => name).filter((name) => roleOf(name, PARAMS)),
    '→',
    ...fields.filter(({ role }) => role).map(({ path }) => path.join('.')),
  ];
  return { by, answer, shape: shape.join(' ') };
}
