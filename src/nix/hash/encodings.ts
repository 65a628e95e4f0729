export const DIGEST_BYTES = { sha1: 20, sha256: 32, sha512: 64 };

export type Algorithm = keyof typeof DIGEST_BYTES;

export interface Digest {
  algorithm: Algorithm;
  bytes: Buffer;
}

const NIX_BASE32 = '0123456789abcdfghijklmnpqrsvwxyz';

export function isAlgorithm(name: string): name is Algorithm {
  return Object.hasOwn(DIGEST_BYTES, name);
}

/** Nix's base32 is one little-endian number, written most significant digit first. */
function fromNixBase32(text: string, size: number): Buffer | undefined {
  let number = 0n;
  for (const character of text) {
    const digit = NIX_BASE32.indexOf(character);
    if (digit < 0) return undefined;
    number = number * 32n + BigInt(digit);
  }
  const hex = number.toString(16).padStart(size * 2, '0');
  return hex.length === size * 2 ? Buffer.from(hex, 'hex').reverse() : undefined;
}

function fromBase64(text: string, size: number): Buffer | undefined {
  const bytes = Buffer.from(text, 'base64');
  return /^[A-Za-z0-9+/]+={0,2}$/.test(text) && bytes.length === size ? bytes : undefined;
}

/** As in Nix, the length tells the encoding. */
function decode(text: string, size: number): Buffer | undefined {
  if (text.length === size * 2) return /^[\da-f]+$/i.test(text) ? Buffer.from(text, 'hex') : undefined;
  if (text.length === Math.ceil((size * 8) / 5)) return fromNixBase32(text, size);
  return text.length === Math.ceil(size / 3) * 4 ? fromBase64(text, size) : undefined;
}

/** Reads SRI, or hex, Nix base32 or base64 after an `<algorithm>:`, which may be left out if `expected` names it. */
export function parseHash(text: string, expected?: Algorithm): Digest | undefined {
  const [, algorithm = expected, separator, digits = text] = /^(\w+)([-:])(.*)$/s.exec(text) ?? [];
  if (!algorithm || !isAlgorithm(algorithm) || (expected && algorithm !== expected)) return undefined;
  const bytes = (separator === '-' ? fromBase64 : decode)(digits, DIGEST_BYTES[algorithm]);
  return bytes && { algorithm, bytes };
}

export function formatSri({ algorithm, bytes }: Digest): string {
  return `${algorithm}-${bytes.toString('base64')}`;
}
