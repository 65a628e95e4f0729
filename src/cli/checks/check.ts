import { baseCheck } from '../../features/checks/base.ts';
import type { Proposal } from '../../features/checks/check.ts';
import { type Finding, type Level, levelOf } from '../../features/checks/rules/finding.ts';
import { CHECKS } from '../../jobs/checks.ts';
import { isRepositoryRoot } from '../../support/git/revisions.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { type LocalOptions, type OpenRepository, openRepository } from '../open-repository.ts';
import { UsageError } from '../usage-error.ts';
import { localProposal } from './local-proposal.ts';

export interface CheckOptions extends LocalOptions {
  base?: string;
  strict?: boolean;
}

type Found = Finding & { key: string; level: Level };

async function findAll({ tree, config }: OpenRepository, proposal: Proposal | undefined): Promise<Found[]> {
  const found: Found[] = [];
  // Old faults are not this change's to fix.
  const mayAudit = !proposal?.files.length;
  for (const check of config.checks.enabled ? CHECKS : []) {
    const applies = proposal && check.applies(proposal);
    if (!applies && !mayAudit) continue;
    const outcome = await (applies ? check.run(proposal) : check.audit?.(tree, config));
    if (!outcome || outcome === 'unknown') continue;
    found.push({ key: check.key, level: levelOf(outcome), ...outcome });
    if (check === baseCheck && levelOf(outcome) === 'error') break;
  }
  return found;
}

function describe({ level, title, problems, advice }: Found): string[] {
  const body = [...problems.map(({ text }) => `- ${text.replace(/\n(?=.)/g, '\n  ')}`), ...(advice ? [advice] : [])];
  const lines = body.flatMap((text) => text.replaceAll('\t', '  ').split('\n'));
  return [`${level}: ${title}`, ...lines.map((line) => `  ${line}`.trimEnd()), ''];
}

function summarise(findings: readonly Found[], proposal: Proposal | undefined): string {
  const scope = proposal
    ? `against ${proposal.base.branch} (commits: ${proposal.commits.length}, changed files: ${proposal.files.length})`
    : 'in the files as they are; there is no git history here to check';
  return `Findings: ${findings.length}, ${scope}.`;
}

export async function check(options: CheckOptions): Promise<number> {
  const here = await openRepository(options);
  const proposal = (await isRepositoryRoot(options.repo)) ? await localProposal(here, options) : undefined;
  if (!proposal && options.base !== undefined) {
    throw new UsageError(
      `--base needs the top folder of a git repository with a commit, which ${options.repo} is not.`,
    );
  }
  const findings = await findAll(here, proposal);
  const passed = !findings.some(({ level }) => level === 'error' || (options.strict && level === 'warning'));
  if (options.json) printJson({ passed, base: proposal?.base.branch ?? null, findings });
  else printLines([...findings.flatMap(describe), summarise(findings, proposal)]);
  return passed ? 0 : 1;
}
