const SURROGATE = /[\ud800-\udfff]/;

/** Nix orders strings by their bytes in UTF-8. JavaScript's own order differs beyond U+FFFF. */
export function compareBytes(one: string, other: string): number {
  if (SURROGATE.test(one) || SURROGATE.test(other)) return Buffer.compare(Buffer.from(one), Buffer.from(other));
  return one < other ? -1 : Number(one > other);
}

export function sortByBytes(names: string[]): string[] {
  return names.some((name) => SURROGATE.test(name)) ? names.sort(compareBytes) : names.sort();
}
