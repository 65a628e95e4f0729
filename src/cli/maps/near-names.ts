import { distance } from 'fastest-levenshtein';

const MOST_SUGGESTED = 3;

/** The closest names, if they are close enough for a slip. Case, dots for slashes and left-out folders cost nothing. */
export function nearNames(typed: string, names: readonly string[]): string[] {
  function partsOf(name: string): string[] {
    return name.toLowerCase().split(/[./]/);
  }
  const wanted = partsOf(typed);
  const text = wanted.join('/');
  const gaps = names.map((name) => distance(text, partsOf(name).slice(-wanted.length).join('/')));
  const least = gaps.reduce((one, other) => Math.min(one, other), Math.min(3, Math.floor(text.length / 3)));
  return names.filter((_, index) => gaps[index] === least).slice(0, MOST_SUGGESTED);
}
