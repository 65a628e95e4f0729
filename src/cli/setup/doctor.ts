import { DEFAULT_CONFIG_PATH } from '../../config/paths.ts';
import { type Checkout, readCheckout } from '../../features/setup/checkout.ts';
import { checkUnaskedRules } from '../../features/setup/doctor/branch-rules.ts';
import { checkConfiguration } from '../../features/setup/doctor/configuration.ts';
import { about, describeFindings, type Finding } from '../../features/setup/doctor/finding.ts';
import { checkRemote, type Patient, withoutGitHub } from '../../features/setup/doctor/remote.ts';
import { checkWorkflows } from '../../features/setup/doctor/workflows.ts';
import { ownerTeams } from '../../features/setup/pitfalls.ts';
import { usesIn } from '../../features/setup/uses.ts';
import { readWorkflows } from '../../features/setup/workflow-files.ts';
import { GitHubClient } from '../../github/client/client.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { borrowedFolder } from '../open-repository.ts';
import { connection, type RemoteOptions } from '../remote.ts';
import { githubToken } from '../token.ts';
import { openRoot } from './open-root.ts';

export interface DoctorOptions extends RemoteOptions {
  repo: string;
  borrowed?: string;
  workflows: boolean;
  pull?: number;
}

/** Only a remote on the server that the token is for. */
function repositoryOfRemote({ remote }: Checkout): string | undefined {
  const api = process.env.GITHUB_API_URL || 'https://api.github.com';
  const host = URL.canParse(api) ? new URL(api).hostname.replace(/^api\./, '') : undefined;
  return remote?.host === host ? remote?.repository : undefined;
}

async function askGitHub(options: DoctorOptions, checkout: Checkout, patient: Patient): Promise<Finding[]> {
  const hasToken = Boolean(githubToken());
  const repository = options.repository || repositoryOfRemote(checkout);
  if (hasToken && repository) return checkRemote(new GitHubClient(connection({ repository })), patient);
  const [cause, fix] = hasToken
    ? ['The repository on GitHub is not known.', 'Name it with --repository owner/name.']
    : ['There is no token.', 'Put one in GITHUB_TOKEN or GH_TOKEN.'];
  return [about('token').unchecked(cause, fix), ...withoutGitHub(fix), ...checkUnaskedRules(patient.config)];
}

async function checkSetUp(options: DoctorOptions): Promise<Finding[]> {
  const { tree, checkout } = await openRoot(options.repo);
  const configPath = options.config ?? DEFAULT_CONFIG_PATH;
  const { config, findings } = await checkConfiguration(tree, configPath, (layout) =>
    options.borrowed === undefined ? undefined : borrowedFolder(layout, options.borrowed),
  );
  const files = readWorkflows(tree);
  const owning = config && (await ownerTeams(tree, config));
  const defaultBranch = checkout.defaultBranch ?? 'main';
  if (options.workflows) findings.push(...checkWorkflows(files, { tree, config, owning, defaultBranch }));
  const uses = options.workflows ? usesIn(files.workflows) : [];
  findings.push(...(await askGitHub(options, checkout, { config, configPath, uses, owning })));
  return findings;
}

/** Needs no checkout, unless to name the repository. */
async function checkOnePull(options: DoctorOptions, number: number): Promise<Finding[]> {
  const repository = options.repository || repositoryOfRemote(await readCheckout(options.repo));
  const target = connection({ ...options, repository });
  const { checkPull } = await import('../../jobs/doctor/pull.ts');
  return checkPull(target, number);
}

export async function doctor(options: DoctorOptions): Promise<number> {
  const findings = await (options.pull ? checkOnePull(options, options.pull) : checkSetUp(options));
  const passed = findings.every(({ status }) => status !== 'fault');
  if (options.json) printJson({ passed, findings });
  else printLines(describeFindings(findings));
  return passed ? 0 : 1;
}
