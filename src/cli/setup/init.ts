import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WORKFLOW_FOLDER } from '../../features/setup/conventions.ts';
import { describeFindings, nextSteps, notesOn } from '../../features/setup/init/advice.ts';
import type { Wishes } from '../../features/setup/init/choices.ts';
import type { PlannedFile } from '../../features/setup/init/files.ts';
import { planSetup } from '../../features/setup/init/plan.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { UsageError } from '../usage-error.ts';
import { openRoot } from './open-root.ts';

export interface InitOptions extends Wishes {
  repo: string;
  dryRun?: boolean;
  json?: boolean;
}

function refuseUnfit({ repo, app, preset, committers, maintainers }: InitOptions): void {
  if (!app && (preset || committers || maintainers)) {
    throw new UsageError(
      `${preset ? 'The preset names teams, and only' : 'Only'} an App can read teams. Add --app <slug>.`,
    );
  }
  // Through a symlink, the files would land outside the repository.
  for (const folder of [dirname(WORKFLOW_FOLDER), WORKFLOW_FOLDER].map((path) => join(repo, path))) {
    if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new UsageError(`${folder} is not a folder, so nothing was written.`);
    }
  }
}

function write(repo: string, { path, text }: PlannedFile): void {
  mkdirSync(join(repo, dirname(path)), { recursive: true });
  writeFileSync(join(repo, path), text, { flag: 'wx' });
}

function describeFile({ path, existing }: PlannedFile, dryRun: boolean): string {
  if (existing) return existing === path ? `Kept ${path}` : `Kept ${existing}, which does the work of ${path}`;
  return `${dryRun ? 'Would write' : 'Wrote'} ${path}`;
}

export async function init(options: InitOptions): Promise<number> {
  const { repo, dryRun = false } = options;
  const { tree, checkout } = await openRoot(repo);
  refuseUnfit(options);
  const plan = await planSetup(tree, checkout, options);
  const fresh = plan.files.filter(({ existing }) => !existing);
  if (!dryRun) for (const file of fresh) write(repo, file);
  const notes = notesOn(plan);
  const next = nextSteps(plan);
  const code = plan.packages > 0 ? 0 : 1;
  if (options.json) {
    const { layout, defaultBranch, ci } = plan.choices;
    const detected = {
      kind: plan.detected.kind,
      packages: plan.packages,
      coverage: plan.coverage,
      layout,
      defaultBranch,
      ci,
    };
    const kept = plan.files.flatMap(({ existing }) => existing ?? []);
    const files = Object.fromEntries(fresh.map(({ path, text }) => [path, text]));
    printJson({ dryRun, detected, written: dryRun ? [] : Object.keys(files), kept, files, notes, next });
    return code;
  }
  const paragraphs = [
    describeFindings(plan),
    plan.files.map((file) => describeFile(file, dryRun)),
    notes.map((note) => `Note: ${note}`),
    ['Next:', ...next.map((step, index) => `${index + 1}. ${step}`)],
  ];
  printLines(paragraphs.flatMap((part) => (part.length > 0 ? ['', ...part] : [])).slice(1));
  return code;
}
