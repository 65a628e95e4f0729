import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { planSetup } from '../../../src/features/setup/init/plan.ts';
import { FolderTree } from '../../../src/map/folder-tree.ts';
import { FILES } from '../../action/small-repository.ts';
import { folderWith, ROOT, run } from '../../action/support.ts';

export const CONFIG = '.github/upkeep.yml';
export const MAIN = '.github/workflows/upkeep.yml';
export const RELAY = '.github/workflows/upkeep-review-relay.yml';
export const BACKPORTS = '.github/workflows/upkeep-backports.yml';
export const HOSTED = ['--action', 'example/upkeep@v1'];
export const WITH_TEAMS = ['--app', 'upkeep', '--committers', 'owners', '--maintainers', 'helpers'];

export function ciWorkflow(name: string, on = 'pull_request') {
  return `name: ${name}\non: ${on}\njobs: { build: { runs-on: ubuntu-latest, steps: [{ run: make }] } }\n`;
}

export const PROJECT = { ...FILES, 'default.nix': '{ }', '.github/workflows/ci.yml': ciWorkflow('CI') };
export const OWNED = { CODEOWNERS: '/services/mail/ @keeper @example/helpers', 'services/mail/main.go': '' };

export function upkeep(folder: string, args: string[], env = {}) {
  return run(process.execPath, [join(ROOT, 'dist/upkeep.js'), ...args], env, folder);
}

/** Runs `upkeep init` on a new folder with these files. */
export async function initialised(flags: string[] = [], files: Record<string, string> = PROJECT) {
  const folder = folderWith(files);
  const { stdout, stderr, code } = await upkeep(folder, ['init', '--json', ...flags]);
  if (code !== 0) throw new Error(stderr);
  return { folder, ...JSON.parse(stdout) };
}

/** The files that `init` would write, without starting the command. */
export async function planned(wishes = {}, project: Record<string, string> = PROJECT) {
  const usual = { action: 'example/upkeep@v1', borrow: 'NixOS/nixpkgs', updates: true, backports: true };
  const plan = await planSetup(new FolderTree(folderWith(project)), { branches: [] }, { ...usual, ...wishes });
  return Object.fromEntries(plan.files.map(({ path, text }) => [path, text]));
}

/** The workflows as version 0.1.0 wrote them. They must not be edited. */
export function released(name: string) {
  const folder = join(ROOT, 'test/features/setup/released', name);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [`.github/workflows/${file}`, readFileSync(join(folder, file), 'utf8')]),
  );
}

export async function workflowErrors(text: string) {
  // GitHub has this key since September 2026, and its parser library does not know it yet.
  const content = text.replace(/^cache-mode: none\b.*/m, '');
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter());
  if (value) await convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}
