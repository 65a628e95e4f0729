import { compareBytes } from './byte-order.ts';
import { PRICE, spend } from './work.ts';

export function splitVersion(version: string): string[] {
  spend(version.length * PRICE.value);
  return version.match(/\d+|[^\d.-]+/g) ?? [];
}

function precedes(one: string, other: string): boolean {
  const [oneIsNumber, otherIsNumber] = [one, other].map((part) => /^\d+$/.test(part) && Number(part) < 2 ** 31);
  if (oneIsNumber && otherIsNumber) return Number(one) < Number(other);
  if (one === 'pre' || other === 'pre') return other !== 'pre';
  if (oneIsNumber || otherIsNumber) return !oneIsNumber;
  return compareBytes(one, other) < 0;
}

/** -1, 0 or 1, in the order of `builtins.compareVersions`. */
export function compareVersions(one: string, other: string): number {
  const [first, second] = [splitVersion(one), splitVersion(other)];
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const [a, b] = [first[index] ?? '', second[index] ?? ''];
    if (precedes(a, b)) return -1;
    if (precedes(b, a)) return 1;
  }
  return 0;
}
