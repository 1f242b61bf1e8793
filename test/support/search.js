import { callOf } from '../../src/chain/help/call.ts';
import { positionOfNode } from '../../src/chain/node.ts';
import { describedAt } from '../../src/chain/position.ts';
import { resourceOf } from '../../src/chain/steps/resource.ts';
import { searchOperations } from '../../src/cli/search.ts';
import { essentialPathOf } from '../../src/model/address/compile.ts';

const routesByApp = new WeakMap();

function routesByCall(app) {
  const { scope } = positionOfNode(app);
  return new Map(
    app.$templates
      .all()
      .flatMap((template) =>
        template.operations.map((operation) => [
          callOf(describedAt(scope, resourceOf(template), {}), operation),
          `${operation.method} ${essentialPathOf(template.address.path).replaceAll('{+', '{')}`,
        ]),
      ),
  );
}

/** What a search prints, in order, as routes such as `GET /users/{id}`. */
export function found(app, text) {
  if (!routesByApp.has(app)) routesByApp.set(app, routesByCall(app));
  return searchOperations(app, text)
    .filter((line) => line.startsWith('app'))
    .map((line) => routesByApp.get(app).get(line.split('  ')[0]));
}
