import { RouteError } from '../../errors.js';
import { optionNamed } from '../../options/table.js';
import { keepAlive } from '../signals.js';

type OwnFetch = (input: Request, init?: RequestInit) => Response | Promise<Response>;

/** Sends with the option `fetch`, which gets a Request. */
export async function callOwnFetch(
  ownFetch: OwnFetch,
  url: string,
  init: RequestInit,
): Promise<Response> {
  const request = new Request(url, init);
  const vendor = Object.entries(init).filter(([name]) => optionNamed(name)?.ofFetch === 'vendor');
  let response: Response;
  try {
    // Hono would take a second argument for its environment.
    response = await (vendor.length > 0
      ? ownFetch(request, Object.fromEntries(vendor))
      : ownFetch(request));
  } catch (error) {
    if (!tookRequestForUrl(error)) throw error;
    // Such a fetch knows only its own FormData and Headers too, so it gets plain data.
    const isStream = init.body instanceof ReadableStream;
    const body = request.body && (isStream ? request.body : await request.arrayBuffer());
    response = await ownFetch(url as never, { ...init, headers: [...request.headers], body });
  }
  if (typeof response?.status !== 'number')
    throw new RouteError('The option fetch gave no Response');
  keepAlive(response.body ?? response, request);
  return response;
}

/** A fetch with a Request class of its own, such as undici's, fails so before it sends anything. */
function tookRequestForUrl(error: unknown): boolean {
  const { message, input } = Object(error);
  return `${message} ${input}`.includes('[object Request]');
}
