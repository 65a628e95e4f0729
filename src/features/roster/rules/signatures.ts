import { atMost, type Problem, problem, type Setting } from '../../checks/index.ts';
import type { Signing } from '../wording/signatures.ts';
import { wordSigning, wordSpareKey } from '../wording/signatures.ts';
import { fingerprintsOf, isFingerprint, plainFingerprint } from './entries.ts';
import type { ListCommit } from './identity.ts';
import type { EntryChange } from './lists.ts';

export interface KeyEvidence {
  fingerprint: string;
  /** Undefined when no commit that changes the list was found. */
  commit: ListCommit | undefined;
  signing: Signing;
}

export function newFingerprints({ before, after }: EntryChange): string[] {
  const old = fingerprintsOf(before);
  return [...new Set(fingerprintsOf(after))].filter((each) => isFingerprint(each) && !old.includes(each));
}

export function commitAdding(fingerprint: string, commits: readonly ListCommit[]): ListCommit | undefined {
  const adding = commits.findLast(({ added }) => added?.some((line) => plainFingerprint(line).includes(fingerprint)));
  return adding ?? commits.at(-1);
}

function isProven({ fingerprint, signing }: KeyEvidence): boolean {
  return signing.kind === 'valid' && [signing.primary, signing.signer].includes(fingerprint);
}

export function signatureProblems(setting: Setting, handle: string, evidence: readonly KeyEvidence[]): Problem[] {
  const proving = evidence.filter(isProven).map(({ commit }) => commit?.oid);
  return evidence
    .filter((each) => !isProven(each))
    .flatMap(({ fingerprint, commit, signing }) => {
      const id = `key ${handle} ${fingerprint}`;
      // A commit has one signature, so it cannot prove a second key.
      if (proving.includes(commit?.oid))
        return problem(atMost(setting, 'warning'), id, wordSpareKey(handle, fingerprint));
      return problem(setting, id, wordSigning(handle, fingerprint, commit?.subject, signing));
    });
}
