/**
 * Works on a few inputs at a time, and gives the results in the order of the inputs. A failure comes
 * at its place.
 */
export async function* inOrder<Input, Result>(
  inputs: readonly Input[],
  atOnce: number,
  work: (input: Input) => Promise<Result>,
): AsyncGenerator<Result, void, undefined> {
  const underWay: Promise<Result>[] = [];
  for (const input of inputs) {
    const result = work(input);
    // The reader may stop before this is awaited.
    result.catch(() => {});
    underWay.push(result);
    if (underWay.length === atOnce) yield await (underWay.shift() as Promise<Result>);
  }
  for (const result of underWay) yield await result;
}
