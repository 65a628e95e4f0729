// The title of a relay's run is all that it passes on. A pull request can change the relay, so a title may only
// say where to look.

/** Each is followed by the pull request's number. */
export const RELAY_TITLES = { look: 'upkeep #', ignore: 'upkeep ignores #', backport: 'upkeep backports #' } as const;

/** Ignores case, as concurrency groups do: a job that replaces a waiting one must look at the same pull request. */
export function relayedPull(title: string): number | undefined {
  const digits = new RegExp(`^${RELAY_TITLES.look}([1-9]\\d{0,8})\\s*$`, 'i').exec(title)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
