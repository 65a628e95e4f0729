import { posix } from 'node:path';

/** A file with more is a collection, of which a question needs few. */
const MOST_IMPORTS = 60;
const LONGEST_SCANNED = 100_000;
const PATH = /(\b(?:import|callPackages?)\s+)?(?<![\w./])(\.\.?\/[\w./+-]*[\w+-])/g;
const BESIDE_THE_POINT = /(^|\/)(tests?|update)\b/;

/** The Nix files that one seems to import. A guess from its text, good only for fetching ahead. */
export function likelyImports(file: string, text: string): string[] {
  if (!file.endsWith('.nix') || text.length > LONGEST_SCANNED) return [];
  const found = new Set<string>();
  for (const [, call, written = ''] of text.matchAll(PATH)) {
    const isFile = written.endsWith('.nix');
    if (!(isFile || call) || BESIDE_THE_POINT.test(written)) continue;
    const path = posix.join(posix.dirname(file), written, isFile ? '' : 'default.nix');
    if (!path.startsWith('../')) found.add(path);
  }
  return found.size > MOST_IMPORTS ? [] : [...found];
}
