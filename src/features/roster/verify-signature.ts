import type { Key } from 'openpgp';
import type { Signed } from '../../github/people/roster-people.ts';
import type { Signing } from './wording/signatures.ts';

function invalid(error: unknown): Signing {
  return { kind: 'invalid', reason: error instanceof Error ? error.message : String(error) };
}

/** Which of the published keys made the signature. A subkey counts only if its primary key vouches for it. */
export async function verifySignature(
  signed: Signed | undefined,
  published: () => Promise<string[]>,
): Promise<Signing> {
  if (!signed) return { kind: 'unsigned' };
  if (!signed.signature.includes('-----BEGIN PGP SIGNATURE-----')) return { kind: 'not-gpg' };
  const blocks = await published();
  // Large, and seldom needed.
  const { createMessage, readKeys, readSignature, verify } = await import('openpgp');
  const read = await Promise.allSettled(blocks.map((armoredKeys) => readKeys({ armoredKeys })));
  const keys: Key[] = read.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  try {
    const signature = await readSignature({ armoredSignature: signed.signature });
    const [keyId, ...more] = signature.getSigningKeyIDs();
    if (!keyId || more.length > 0) return invalid('it does not hold exactly one signature');
    let outcome: Signing = { kind: 'unpublished', keyId: keyId.toHex().toUpperCase() };
    // Each by itself, since any key can claim another's subkey.
    for (const key of keys) {
      const [signer] = key.getKeys(keyId);
      if (!signer) continue;
      const message = await createMessage({ binary: Buffer.from(signed.payload) });
      try {
        await verify({ message, signature, verificationKeys: key.toPublic(), expectSigned: true, format: 'binary' });
        return {
          kind: 'valid',
          primary: key.getFingerprint().toUpperCase(),
          signer: signer.getFingerprint().toUpperCase(),
        };
      } catch (error) {
        outcome = invalid(error);
      }
    }
    return outcome;
  } catch (error) {
    return invalid(error);
  }
}
