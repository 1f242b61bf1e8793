import { discover, pathTo } from 'pathto';
import { expect, onTestFinished, test } from 'vitest';
import { startPouchDb } from './servers/applications.js';
import { startFastApi } from './servers/python.js';

const items = Array.from({ length: 60 }, (_, index) => ({ id: index + 1 }));

test("FastAPI's skip and limit, and its streams", async () => {
  const { origin, stop } = await startFastApi('feed:app');
  onTestFinished(stop);
  const app = await discover(origin);
  for (const node of [app.items, app.items({ limit: 7 }), app.items({ limit: 1000 }), app.export])
    expect(await node.$items().toArray()).toEqual(items);
  const signal = AbortSignal.timeout(10_000);
  expect(
    await app.chat
      .$items({ json: { text: 'a b' }, signal })
      .take(2)
      .toArray(),
  ).toEqual([{ data: 'a' }, { data: 'b' }]);
});

test("pouchdb-server's _find and _all_docs", async () => {
  const { origin, stop } = await startPouchDb();
  onTestFinished(stop);
  const { notes } = pathTo(origin);
  await notes.put();
  await notes._bulk_docs.post({
    json: { docs: items.map(({ id }) => ({ _id: `n${100 + id}`, n: id })) },
  });

  const json = { selector: { n: { $gt: 10 } }, skip: 0, limit: 7 };
  expect((await notes._find.$items({ json }).toArray()).map(({ n }) => ({ id: n }))).toEqual(
    items.slice(10),
  );
  expect(await notes._all_docs({ skip: 0, limit: 7 }).$items().toArray()).toHaveLength(60);
});
