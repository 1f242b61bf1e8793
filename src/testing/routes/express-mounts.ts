import type { Layer, Mount } from '../../server/adaptors/express-layers.js';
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

/** Express 5 compiles the mount `/api` to `^(?:\/api)(?:\/$)?(?=\/|$)`. The group is `\/api`. */
const compiledMount = /^\^\(\?:(.*)\)\(\?:\\\/\$\)\?\(\?=\\\/\|\$\)$/;
const compiledParameter = '([^\\/]+)';
const loneColon = /(?<=\/):(?=\/|$)/g;

/**
 * Before router 2.3, only the matcher's regular expression knows the path. That expression is the
 * result if no plain path can be read back from it.
 */
function pathOfMatcher(matcher: NonNullable<Layer['matchers']>[number]): string | RegExp {
  const regExp = regExpUsedBy(() => matcher(''));
  const body = compiledMount.exec(regExp.source)?.[1];
  if (body === undefined) return regExp;
  // `/users/:id` comes back as `/users/:`. Matching that very text gives the names of the params.
  const nameless = body.replaceAll(compiledParameter, ':').replace(/\\(.)/g, '$1');
  if (nameless.includes('(')) return regExp;
  const match = matcher(nameless);
  if (!match) return regExp;
  const names = Object.keys(match.params);
  return nameless.replace(loneColon, () => `:${names.shift()}`);
}

/**
 * The sub-application that a layer hides. The layer gets a made-up request. A sub-application first
 * sets a request's prototype to its own, whose `app` is the application. A throw then stops it,
 * before any of its handlers runs.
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
