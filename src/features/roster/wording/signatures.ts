import { code } from '../../../facts/markdown.ts';

function faultOf(signing: Signing): string {
  switch (signing.kind) {
    case 'unsigned':
      return 'is not signed';
    case 'not-gpg':
      return 'has a signature that is not a GPG one';
    case 'unpublished':
      return `is signed by the key ${code(signing.keyId)}, which is not among the account's GPG keys on GitHub`;
    case 'invalid':
      return `has a signature that does not verify (${code(signing.reason)})`;
    case 'valid':
      return `is signed by another key, ${code(signing.primary)}`;
  }
}

export function wordSigning(
  handle: string,
  fingerprint: string,
  subject: string | undefined,
  signing: Signing,
): string {
  const fix =
    signing.kind === 'unpublished'
      ? 'Please upload the listed key, with its subkeys, at <https://github.com/settings/keys> and sign with it'
      : `Please sign that commit with the listed key (${code(`git commit --amend -S${fingerprint}`)})`;
  return (
    `${code(handle)} lists the GPG fingerprint ${code(fingerprint)}, so that key must make the signature of the ` +
    `commit that adds it, but ${subject ? `${code(subject)} ${faultOf(signing)}` : 'that commit was not found'}. ${fix}, or leave it out of \`keys\`.`
  );
}

export function wordSpareKey(handle: string, fingerprint: string): string {
  return (
    `${code(handle)} also lists the GPG fingerprint ${code(fingerprint)}, but a commit's signature proves only one ` +
    'key. Please add this one in a further commit that is signed with it.'
  );
}

/** What a commit's signature proves, given the keys that an account publishes. */
export type Signing =
  | { kind: 'unsigned' | 'not-gpg' }
  | { kind: 'unpublished'; keyId: string }
  | { kind: 'invalid'; reason: string }
  /** `signer` is a subkey of `primary`, or `primary` itself. */
  | { kind: 'valid'; primary: string; signer: string };
