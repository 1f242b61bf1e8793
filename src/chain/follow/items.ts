import { inspectCustom } from '../../util/objects.js';
import type { Items } from '../types.js';

/** A generator with the iterator helpers `toArray` and `take`, which Node does not have for async ones. */
export function withHelpers<Item>(generator: AsyncGenerator<Item, void, undefined>): Items<Item> {
  async function toArray(): Promise<Item[]> {
    const all: Item[] = [];
    for await (const item of generator) all.push(item);
    return all;
  }

  function take(limit: number): Items<Item> {
    if (!(limit >= 0)) throw new RangeError(`take() needs a count of 0 or more, but got ${limit}`);
    return withHelpers(first(Math.trunc(limit)));
  }

  async function* first(count: number): AsyncGenerator<Item, void, undefined> {
    if (count === 0) return void (await generator.return());
    let left = count;
    for await (const item of generator) {
      yield item;
      // Waiting for one more item before stopping might cost a request for another page.
      if (--left === 0) return;
    }
  }

  const show = () =>
    '[Items] Read them with await _.toArray(), await _.take(5).toArray() or for await.';
  return Object.assign(generator, { toArray, take, [inspectCustom]: show });
}
