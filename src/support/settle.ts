/** As `Promise.all`, but after a failure it waits for the others, so that none goes on sending requests unseen. */
export async function allOrFirstFailure<Promises extends readonly unknown[] | []>(
  promises: Promises,
): Promise<{ -readonly [Index in keyof Promises]: Awaited<Promises[Index]> }> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
