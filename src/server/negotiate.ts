import type { DescriptionFormat } from '../formats/described-routes/write.js';

/** The media types of each format, its own first. Text leads, so it wins a tie. */
export const mediaTypes: Record<DescriptionFormat, [string, ...string[]]> = {
  text: ['text/plain'],
  json: ['application/json'],
  yaml: ['application/yaml', 'application/x-yaml', 'text/yaml'],
  xml: ['application/xml', 'text/xml'],
};

export const extensions = new Map<string, DescriptionFormat>([
  ['.json', 'json'],
  ['.yaml', 'yaml'],
  ['.xml', 'xml'],
  ['.txt', 'text'],
  ['.text', 'text'],
]);

// A weight has at most three decimals, so this breaks a tie and changes no other order.
const bonusForNamedType = 1.0001;

/**
 * The format that an Accept header prefers. A type that is named beats a wildcard of its weight.
 */
export function negotiate(accept: string | null): DescriptionFormat {
  const weights = weightsOf(accept ?? '');
  const scoreOf = (types: string[]) => {
    const named = types.flatMap((type) => weights.get(type) ?? []);
    if (named.length > 0) return Math.max(...named) * bonusForNamedType;
    return weights.get(`${types[0]?.split('/')[0]}/*`) ?? weights.get('*/*') ?? 0;
  };
  const formats = Object.keys(mediaTypes) as DescriptionFormat[];
  return formats.reduce((best, format) =>
    scoreOf(mediaTypes[format]) > scoreOf(mediaTypes[best]) ? format : best,
  );
}

/** The weight of each media range in an Accept header: 0.5 for `text/*;q=0.5`, and 1 without a `q`. */
function weightsOf(accept: string): Map<string, number> {
  const weights = new Map<string, number>();
  for (const entry of accept.toLowerCase().split(',')) {
    const [range = ''] = entry.split(';', 1);
    const weight = /;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1;
    weights.set(range.trim(), Number(weight));
  }
  return weights;
}
