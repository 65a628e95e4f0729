import { compareBytes } from './byte-order.ts';
import { codeAt, isIn } from './syntax/characters.ts';
import { DIGIT } from './syntax/codes.ts';
import { PRICE, spend } from './work.ts';

export function splitVersion(version: string): string[] {
  spend(version.length * PRICE.value);
  return version.match(/\d+|[^\d.-]+/g) ?? [];
}

/** -1 unless it is a number that Nix can hold. */
function numberIn(part: string): number {
  const number = isIn(DIGIT, codeAt(part, 0)) ? Number(part) : -1;
  return number < 2 ** 31 ? number : -1;
}

function precedes(one: string, other: string): boolean {
  const a = numberIn(one);
  const b = numberIn(other);
  if (a >= 0 && b >= 0) return a < b;
  if (one === 'pre' || other === 'pre') return other !== 'pre';
  if (a >= 0 || b >= 0) return a < 0;
  return compareBytes(one, other) < 0;
}

/** -1, 0 or 1, in the order of `builtins.compareVersions`. */
export function compareVersions(one: string, other: string): number {
  const [first, second] = [splitVersion(one), splitVersion(other)];
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const a = first[index] ?? '';
    const b = second[index] ?? '';
    if (a === b) continue;
    if (precedes(a, b)) return -1;
    if (precedes(b, a)) return 1;
  }
  return 0;
}
