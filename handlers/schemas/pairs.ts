/** The keys and values in turn that `a => 1` gives in a text list, if that is what these are. */
export function pairsIn(args: unknown[]): [string, unknown][] | undefined {
  const keys = args.filter((_, position) => position % 2 === 0);
  if (args.length % 2 || !keys.every((key) => typeof key === 'string')) return undefined;
  return keys.map((key, position) => [key, args[position * 2 + 1]]);
}
