import { getInput } from '@actions/core';
import type { SessionOptions } from '../../core/session.ts';
import { describeFindings, type Finding } from '../../features/setup/doctor/finding.ts';
import { checkPull } from '../../jobs/doctor/pull.ts';
import { parsePullNumber } from '../../support/pull-number.ts';
import { forHtml } from '../escape.ts';
import type { JobResult } from '../job.ts';
import { page } from '../summary-page.ts';

export async function doctor(options: SessionOptions, typed: string = getInput('pull')): Promise<JobResult> {
  const number = parsePullNumber(typed);
  if (!number) throw new Error(`The job doctor needs a pull request's number, not "${typed}".`);
  const findings = await checkPull(options, number);
  function said(wanted: Finding['status']): string[] {
    return findings.filter(({ status }) => status === wanted).map(({ text, mend }) => `${text} ${mend}`);
  }
  const lines = describeFindings(findings);
  const summary = page([`<pre>${lines.map(forHtml).join('&#10;')}</pre>`]);
  return { lines, warnings: said('warning'), failures: said('fault'), outputs: {}, summary };
}
