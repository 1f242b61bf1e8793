/** Hands out each name once, and none of those `taken`: `user`, then `user_2`. */
export function createNamer(taken: Iterable<string> = []): (wanted: string) => string {
  const counts = new Map<string, number>();
  for (const name of taken) counts.set(name, 1);
  return (wanted) => {
    let name = wanted;
    while (counts.has(name)) {
      const count = (counts.get(wanted) ?? 1) + 1;
      counts.set(wanted, count);
      name = `${wanted}_${count}`;
    }
    counts.set(name, 1);
    return name;
  };
}
