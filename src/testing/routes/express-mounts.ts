import type { Layer, Mount } from '../../server/adaptors/express-routes.js';
import { attempt } from '../../util/functions.js';
import { regExpUsedBy } from './regexp-exec-swap.js';

// A finished Express application hides some of its mounts in closures. These tricks show them
// without running any of its code. They are for tests alone: a server should not pay for a patched
// RegExp.

export function revealMount(layer: Layer): Mount {
  const isHidden = layer.rawPath === undefined && !layer.slash;
  return {
    path: isHidden ? layer.matchers?.map(pathOfMatcher) : undefined,
    handler: layer.name === 'mounted_app' ? applicationIn(layer) : undefined,
  };
}

/** Before router 2.3, only the matcher's regular expression knows the path. */
function pathOfMatcher(matcher: NonNullable<Layer['matchers']>[number]): string | RegExp {
  const used = regExpUsedBy(() => matcher(''));
  const body = /^\^\(\?:(.*)\)\(\?:\\\/\$\)\?\(\?=\\\/\|\$\)$/.exec(used.source)?.[1];
  const sample = body?.replaceAll('([^\\/]+)', ':').replace(/\\(.)/g, '$1');
  const match = sample !== undefined && !sample.includes('(') && matcher(sample);
  const names = match ? Object.keys(match.params) : [];
  return match ? sample.replace(/(?<=\/):(?=\/|$)/g, () => `:${names.shift()}`) : used;
}

/**
 * A sub-application begins by giving a request its own prototype, which names it. It is stopped
 * there.
 */
function applicationIn({ handle }: Layer): unknown {
  let app: unknown;
  const prototypes = { request: null, response: null };
  const request = new Proxy(
    { url: '/', method: 'GET', app: prototypes },
    {
      setPrototypeOf(_, prototype) {
        if (app) return true;
        app = Reflect.get(Object(prototype), 'app');
        // Express 4 is within a handler by now, and takes this word for "leave the router".
        throw 'router';
      },
    },
  );
  attempt(() =>
    Reflect.apply(handle as () => void, undefined, [request, { setHeader() {} }, () => {}]),
  );
  return app;
}
