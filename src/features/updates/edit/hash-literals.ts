import { createHash } from 'node:crypto';
import { type Algorithm, formatSri, parseHash } from '../../../nix/hash/encodings.ts';
import type { Literal } from './literals.ts';

export interface HashLiteral extends Literal {
  algorithm: Algorithm;
  /** A valid hash that nothing has, and that stands for this literal alone. */
  marker: string;
}

const DEPENDENCY_ATTRIBUTE =
  /^((npmDeps|pnpmDeps|yarn|mvn|cargo|vendor)(Hash|Sha256)|(npm|pnpm|yarn|cargo|mixFod|zig)Deps|(yarnO|o)fflineCache|outputHashes)$/;
const DEPENDENCY_FETCHER = /^fetch(\w*Deps|CargoVendor|CargoTarball)$/;

function algorithmOf({ text, attribute }: Literal): Algorithm | undefined {
  // A placeholder is where a hash belongs, too.
  const isBlank =
    text === '' && (attribute === 'hash' || attribute === 'sha256' || DEPENDENCY_ATTRIBUTE.test(attribute ?? ''));
  if (isBlank || /^sha256-[\w+/=]+$/.test(text)) return 'sha256';
  if (text.length < 28 || text.length > 140) return undefined;
  // Without its name, a SHA-1 cannot be told from a commit.
  const digest = parseHash(text) ?? parseHash(text, 'sha256') ?? parseHash(text, 'sha512');
  return (digest ?? (attribute === 'sha1' ? parseHash(text, 'sha1') : undefined))?.algorithm;
}

/** Everything that looks like a hash, in any of Nix's encodings. */
export function hashesAmong(literals: readonly Literal[]): HashLiteral[] {
  return literals.flatMap((literal) => {
    const algorithm = algorithmOf(literal);
    if (!algorithm || literal.attribute === 'rev') return [];
    const bytes = createHash(algorithm).update(`upkeep ${literal.path} ${literal.start}`).digest();
    return [{ ...literal, algorithm, marker: formatSri({ algorithm, bytes }) }];
  });
}

/** The attribute or fetcher that makes it the hash of a package's dependencies. */
export function dependencyNameOf({ within }: Literal, configured: readonly string[]): string | undefined {
  const isSource = within.slice(-3).includes('src');
  return (isSource ? within.slice(-1) : within).findLast(
    (name) => DEPENDENCY_ATTRIBUTE.test(name) || DEPENDENCY_FETCHER.test(name) || configured.includes(name),
  );
}
