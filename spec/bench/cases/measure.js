/** Runs `work(count)` to warm up and then for real. It returns how much it did, which must be `count`. */
export async function measure(count, work) {
  await work(count / 10);
  const start = performance.now();
  const done = await work(count);
  const time = ((performance.now() - start) * 1e6) / count;
  if (done !== count) throw new Error(`did ${done} of ${count}`);
  console.log(JSON.stringify({ time }));
}
