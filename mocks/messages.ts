import { createHash } from 'node:crypto';

/** The text fields of a JSON or form body. A body that is neither has none. */
export async function fieldsOf(request: Request): Promise<Partial<Record<string, string>>> {
  const isJson = request.headers.get('content-type')?.includes('json');
  const fields = await (isJson
    ? request.json()
    : request.formData().then(Object.fromEntries)
  ).catch(() => ({}));
  return Object.fromEntries(
    Object.entries(fields ?? {}).filter(
      (field): field is [string, string] => typeof field[1] === 'string',
    ),
  );
}

/** An RFC 9457 problem. */
export function problem(status: number, title: string, detail: string | undefined): Response {
  const headers = { 'content-type': 'application/problem+json' };
  return Response.json({ status, title, detail }, { status, headers });
}

export function page(data: unknown, init?: ResponseInit): Response {
  const text = JSON.stringify(data).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const response = new Response(
    `<!doctype html><title>The dojo blog</title><pre>${text}</pre>`,
    init,
  );
  response.headers.set('content-type', 'text/html; charset=utf-8');
  return response;
}

export function etagOf(data: unknown): string {
  return `"${createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 12)}"`;
}
