import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../../src/features/site/types.ts';
import { REPOSITORY, FILES as SMALL_REPOSITORY, withUpdate } from '../../action/small-repository.ts';
import { folderWith, ROOT, run } from '../../action/support.ts';

export const USERS = { keeper: 11, committer: 12, stranger: 13, helper: 14 };

export function fileOf(name: string) {
  return `pkgs/by-name/${name.slice(0, 2)}/${name}/package.nix`;
}

export function recipe(name: string, maintainers: string, version = '1.0') {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "${name}"; version = "${version}"; meta.maintainers = with lib.maintainers; ${maintainers};
  }`;
}

export const FILES = {
  'maintainers/maintainer-list.nix': `{
    keeper = { github = "Keeper"; githubId = 11; };
    aide = { github = "helper-before-renaming"; githubId = 14; };
  }`,
  [fileOf('hello')]: recipe('hello', '[ keeper ]'),
  [fileOf('shared')]: recipe('shared', '[ keeper aide ]'),
  [fileOf('lonely')]: recipe('lonely', '[ ]'),
  [fileOf('murky')]: recipe('murky', 'builtins.fetchurl "unknown"'),
};

export function reportIn(path: string): Report {
  return JSON.parse(/type="application\/json">(.*?)<\/script>/s.exec(readFileSync(path, 'utf8'))?.[1] ?? '');
}

/** Runs the built command in a new folder with these files. */
export async function runReport(files = {}, args: string[] = [], env = {}) {
  const folder = folderWith({ ...FILES, ...files });
  const result = await run(process.execPath, [join(ROOT, 'dist/upkeep.js'), 'report', ...args], env, folder);
  const path = join(folder, 'upkeep-report/index.html');
  return { ...result, path, read: () => reportIn(path) };
}

/** Runs the Action's bundle on a repository with one package and one pull request. */
export async function runReportJob() {
  const github = await withUpdate();
  const workspace = folderWith({
    ...SMALL_REPOSITORY,
    'builds.json': '[{"id":1,"job":"hello","buildstatus":1}]',
    'outdated.json': '{"packages":{"hello":{"status":"outdated","latest":"2.0"}}}',
  });
  const scratch = folderWith({ output: '' });
  const env = {
    INPUT_JOB: 'report',
    INPUT_TOKEN: github.token,
    INPUT_OUTDATED: 'outdated.json',
    INPUT_HYDRA: 'builds.json',
    'INPUT_HYDRA-URL': 'https://hydra.example',
    GITHUB_API_URL: github.url,
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: join(scratch, 'output'),
    RUNNER_TEMP: scratch,
  };
  const { code } = await run(process.execPath, [join(ROOT, 'scripts/launch-action.js')], env, workspace);
  return { code, folder: join(scratch, 'upkeep-report'), output: readFileSync(env.GITHUB_OUTPUT, 'utf8') };
}
