import type { ConsentFault, Row, Voucher } from '../checklist.ts';
import type { CheckSummary } from '../checks.ts';
import { mergeCommand } from '../command.ts';
import type { Account, Facts } from '../facts.ts';
import { code, codeList, link, list } from './markdown.ts';

function logins(accounts: Account[]): string {
  return codeList(accounts.map(({ login }) => login));
}

const VOUCHERS: Record<Voucher, string> = {
  'committer-approved': 'A committer approved this commit.',
  'committer-opened': 'A committer opened it.',
  'trusted-author': 'A trusted bot opened it.',
};

function describeFiles({ pull, touched }: Facts): string {
  if (!pull.pathsComplete) return 'It changes more files than GitHub will list, so a committer has to merge it.';
  if (pull.paths.length === 0) return 'It changes no files.';
  if (touched.outside.length === 0) return `It only changes ${codeList(touched.packages.map(({ name }) => name))}.`;
  return `A committer has to merge it: it changes ${codeList(touched.outside)}, outside any existing package's folder.`;
}

function describeVouching(row: Row & { kind: 'vouched' }, { config }: Facts): string {
  if (row.by) return VOUCHERS[row.by];
  const trusted = config.merge.trustedAuthors.map(({ login }) => login);
  const openers = trusted.length > 0 ? `a committer or by ${codeList(trusted)}` : 'a committer';
  const outdated = row.outdated.length > 0 ? ` The approval by ${logins(row.outdated)} is for an earlier state.` : '';
  return `A committer needs to approve this commit, as it was not opened by ${openers}.${outdated}`;
}

function describeCaller(row: Row & { kind: 'caller' }, { config, touched }: Facts): string {
  if (row.holds) return 'You maintain every package it changes.';
  if (touched.packages.length === 0) return 'It changes no package that you maintain.';
  if (row.unmaintained.length === 0) {
    return `You need to be in the team ${code(config.teams.maintainers ?? '')}; look for its invitation or ask for one.`;
  }
  const doubts = row.unmaintained
    .filter(({ complete }) => !complete)
    .slice(0, 3)
    .map(({ name, reason }) => ` I could not read all maintainers of ${code(name)}: ${code(reason ?? 'unknown')}.`);
  const names = codeList(row.unmaintained.map(({ name }) => name));
  return `The base branch does not list you as a maintainer of ${names}.${doubts.join('')}`;
}

function describeConsent(fault: ConsentFault | undefined, { pull, config }: Facts): string {
  const head = code(pull.head.commit.slice(0, 7));
  const exact = code(`${mergeCommand(config.command)} ${pull.head.commit}`);
  switch (fault) {
    case undefined:
      return `Your command is for the current commit, ${head}.`;
    case 'other-commit':
      return `Your command names another commit; the head is now ${head}. Please review that one.`;
    case 'pushed-since':
      return `${head} was pushed after your command, which ends it. Please review the new commit.`;
    case 'base-changed':
      return 'The base branch changed after your command, which ends it. Please review it again.';
    case 'unproven':
      return `I cannot prove that ${head} was there before your command. To confirm it, comment ${exact}.`;
    case 'expired':
      return `Your command is more than ${config.merge.checks.timeoutHours} hours old, so it has lapsed.`;
  }
}

export function describeRow(row: Row, facts: Facts): string {
  const { pull } = facts;
  switch (row.kind) {
    case 'base':
      return `It targets ${code(pull.base.branch)}${row.holds ? '' : `; I only merge into ${codeList(row.allowed)}`}.`;
    case 'files':
      return describeFiles(facts);
    case 'vouched':
      return describeVouching(row, facts);
    case 'ready':
      if (row.holds) return 'It is ready for review.';
      return pull.isDraft ? 'It is a draft; mark it ready for review.' : 'It has merge conflicts; it needs a rebase.';
    case 'unopposed':
      if (row.holds) return 'No committer has asked for changes.';
      return `${logins(row.opponents)} asked for changes; they need to approve, or have that review dismissed.`;
    case 'caller':
      return describeCaller(row, facts);
    case 'consent':
      return describeConsent(row.fault, facts);
    case 'links':
      return `A symlink or submodule (${codeList(row.paths)}) ${row.holds ? 'has' : 'needs'} a committer's approval.`;
  }
}

export function describeChecks({ failed, pending, passed }: CheckSummary): string {
  if (failed.length > 0) return `Checks failed: ${list(failed.map(({ name, url }) => link(name, url)))}.`;
  if (pending.length > 0) return `Checks have not finished: ${codeList(pending)}.`;
  return passed ? 'Checks passed.' : 'No check has reported success yet.';
}
