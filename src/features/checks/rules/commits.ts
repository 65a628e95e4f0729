import { code } from '../../../facts/markdown.ts';
import { COMMIT_FAULTS, type CommitFault, REWORDING } from '../wording/commits.ts';
import type { ProposedChange, ProposedCommit } from './change.ts';
import { type Finding, findingOf, problem } from './finding.ts';

const CONVENTIONAL = /^(build|chore|ci|docs?|feat|feature|fix|perf|refactor|services|style|test|update)(\(.*?\))?!?:/;

function faultsOf({ subject, people = [] }: ProposedCommit, segments: ReadonlySet<string>): CommitFault[] {
  const faults: CommitFault[] = [];
  const type = CONVENTIONAL.exec(subject)?.[1];
  if (/^(amend|fixup|squash)!/.test(subject)) faults.push('unsquashed');
  else if (/^Merge (branch|remote-tracking branch|pull request) /.test(subject)) faults.push('merge');
  else if (!subject.includes(': ')) faults.push('no-colon');
  // `doc: …` is right for a change to the folder `doc`.
  if (type && !segments.has(type)) faults.push('conventional');
  if (subject.trimEnd().endsWith('.')) faults.push('period');
  if (people.some(({ name }) => name.trim() === '')) faults.push('no-name');
  if (people.some(({ email }) => email.indexOf('@') < 1)) faults.push('no-address');
  return faults;
}

export function commitsFinding({ commits, paths, config }: ProposedChange): Finding | undefined {
  const segments = new Set(paths.flatMap((path) => path.split('/')));
  const problems = commits.flatMap((commit) =>
    faultsOf(commit, segments).flatMap((fault) =>
      problem(
        config.checks.commits,
        `${fault} ${commit.subject}`,
        `${code(commit.subject || ' ')} ${COMMIT_FAULTS[fault]}`,
      ),
    ),
  );
  return findingOf('Some commit messages need a change', problems, REWORDING);
}
