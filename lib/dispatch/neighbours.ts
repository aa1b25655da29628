interface Queued {
  readonly use: { readonly rank: number; readonly isConcurrent?: boolean | undefined };
}

/**
 * Takes one step off the end of a queue: the next entry and, if that is `concurrent`, the neighbours
 * that run along with it. An entry that has no handler for the phase does not part two neighbours.
 */
export function takeStep<Entry extends Queued>(
  queue: Entry[],
  hasHandler: (entry: Entry) => boolean,
): Entry[] {
  const first = queue.pop() as Entry;
  const step = [first];
  if (!first.use.isConcurrent || !hasHandler(first)) return step;
  for (let next = queue.at(-1); next?.use.rank === first.use.rank; next = queue.at(-1)) {
    if (!next.use.isConcurrent && hasHandler(next)) break;
    step.push(queue.pop() as Entry);
  }
  return step;
}
