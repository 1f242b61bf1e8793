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

/**
 * The format that an Accept header prefers. A type that is named beats a wildcard of its weight.
 */
export function negotiate(accept: string | null): DescriptionFormat {
  const weights = new Map(
    (accept ?? '')
      .toLowerCase()
      .split(',')
      .map((range) => [
        range.split(';', 1)[0]?.trim(),
        Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1),
      ]),
  );
  const scoreOf = (types: string[]) => {
    const named = types.flatMap((type) => weights.get(type) ?? []);
    if (named.length > 0) return Math.max(...named) * 1.0001;
    return weights.get(`${types[0]?.split('/')[0]}/*`) ?? weights.get('*/*') ?? 0;
  };
  const formats = Object.keys(mediaTypes) as DescriptionFormat[];
  return formats.reduce((best, format) =>
    scoreOf(mediaTypes[format]) > scoreOf(mediaTypes[best]) ? format : best,
  );
}
