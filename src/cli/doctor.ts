import { DEFAULT_CONFIG_PATH } from '../config/paths.ts';
import { GitHubClient } from '../github/client.ts';
import type { Checkout } from '../setup/checkout.ts';
import { checkUnaskedRules } from '../setup/doctor/branch-rules.ts';
import { checkConfiguration } from '../setup/doctor/configuration.ts';
import { about, type Finding } from '../setup/doctor/finding.ts';
import { checkRemote, type Patient, withoutGitHub } from '../setup/doctor/remote.ts';
import { checkWorkflows } from '../setup/doctor/workflows.ts';
import { ownerTeams } from '../setup/pitfalls.ts';
import { usesIn } from '../setup/uses.ts';
import { readWorkflows } from '../setup/workflow-files.ts';
import { openRoot } from './open-root.ts';
import { connection, type RemoteOptions } from './remote.ts';
import { printJson, printLines } from './terminal.ts';

export interface DoctorOptions extends RemoteOptions {
  repo: string;
  workflows: boolean;
}

const HEADINGS: Record<Finding['status'], string> = {
  ok: 'Fine',
  unchecked: 'Not checked',
  warning: 'Warnings',
  fault: 'Faults',
};

/** Only a remote on the server that the token is for. */
function repositoryOfRemote({ remote }: Checkout): string | undefined {
  const api = process.env.GITHUB_API_URL || 'https://api.github.com';
  const host = URL.canParse(api) ? new URL(api).hostname.replace(/^api\./, '') : undefined;
  return remote?.host === host ? remote?.repository : undefined;
}

async function askGitHub(options: DoctorOptions, checkout: Checkout, patient: Patient): Promise<Finding[]> {
  const hasToken = Boolean((process.env.GITHUB_TOKEN || process.env.GH_TOKEN)?.trim());
  const repository = options.repository || repositoryOfRemote(checkout);
  if (hasToken && repository) return checkRemote(new GitHubClient(connection({ repository })), patient);
  const [cause, mend] = hasToken
    ? ['The repository on GitHub is not known.', 'Name it with --repository owner/name.']
    : ['There is no token.', 'Put one in GITHUB_TOKEN or GH_TOKEN.'];
  return [about('token').unchecked(cause, mend), ...withoutGitHub(mend), ...checkUnaskedRules(patient.config)];
}

/** What needs doing comes last, nearest the prompt. Topics with the same finding share a line. */
function describe(findings: Finding[]): string[] {
  return Object.entries(HEADINGS).flatMap(([status, heading]) => {
    const group = findings.filter((finding) => finding.status === status);
    const lines = group.flatMap(({ text, mend }, index) => {
      if (group.findIndex((other) => other.text === text) < index) return [];
      const topics = new Set(group.filter((other) => other.text === text).map(({ topic }) => topic));
      return [`  ${[...topics].join(', ')}: ${text}`, ...(mend ? [`    -> ${mend}`] : [])];
    });
    return lines.length > 0 ? [heading, ...lines, ''] : [];
  });
}

export async function doctor(options: DoctorOptions): Promise<number> {
  const { tree, checkout } = await openRoot(options.repo);
  const configPath = options.config ?? DEFAULT_CONFIG_PATH;
  const { config, findings } = await checkConfiguration(tree, configPath);
  const files = readWorkflows(tree);
  const owning = config && (await ownerTeams(tree, config));
  const defaultBranch = checkout.defaultBranch ?? 'main';
  if (options.workflows) findings.push(...checkWorkflows(files, { tree, config, owning, defaultBranch }));
  const uses = options.workflows ? usesIn(files.workflows) : [];
  findings.push(...(await askGitHub(options, checkout, { config, configPath, uses, owning })));
  const faults = new Set(findings.filter(({ status }) => status === 'fault').map(({ text }) => text)).size;
  if (options.json) printJson({ passed: faults === 0, findings });
  else printLines([...describe(findings), faults > 0 ? `Faults: ${faults}.` : 'No fault in what was checked.']);
  return faults > 0 ? 1 : 0;
}
