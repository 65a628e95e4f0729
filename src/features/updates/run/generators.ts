import { chmodSync, cpSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { writeState } from '../files.ts';
import type { Job } from '../job.ts';
import { type GeneratorRule, generatorsFor } from '../plan/rules.ts';
import { fail } from '../stop.ts';
import { PackageNix, requireNix } from './package-nix.ts';
import { runProgram, updateVariables } from './program.ts';
import type { Workspace } from './workspaces.ts';

interface Tool {
  command: string[];
  /** The file that takes what it prints. */
  stdout?: string;
  /** A folder that it leaves behind, which is no part of its result. */
  cache?: string;
}

const TOOLS: Record<NonNullable<GeneratorRule['tool']>, Tool> = {
  node2nix: {
    // Left to itself it would write default.nix, which is usually the package.
    command: ['node2nix', '--input', 'node-packages.json', '--composition', 'node-composition.nix'],
  },
  yarn2nix: { command: ['yarn2nix', '--no-patch', '--lockfile', '{source}/yarn.lock'], stdout: 'yarn.nix' },
  bower2nix: { command: ['bower2nix', '{source}/bower.json', 'bower-packages.nix'] },
  mvn2nix: { command: ['mvn2nix', '{source}/pom.xml'], stdout: 'mvn2nix-lock.json' },
  xorg: { command: ['./generate-expr-from-tarballs.pl', 'tarballs.list'], cache: 'download-cache' },
};

function makeWritable(path: string): void {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return;
  chmodSync(path, stats.mode | 0o200);
  if (stats.isDirectory()) for (const name of readdirSync(path)) makeWritable(join(path, name));
}

/** A copy, because the store is read-only and mvn2nix builds the project where it lies. */
async function sourceOf(job: Job, workspace: Workspace): Promise<string> {
  await requireNix(job, 'a generator that reads {source}');
  const [path = ''] = await new PackageNix(job, workspace).build('pkg.src', 'its source cannot be fetched');
  const copy = join(workspace.home, posix.basename(path));
  rmSync(copy, { recursive: true, force: true });
  cpSync(path, copy, { recursive: true, verbatimSymlinks: true });
  makeWritable(copy);
  return copy;
}

/** Globs of the files outside the package's folder that its generators may write. */
export function generatorOutputs({ tree, package: pkg }: Job): string[] {
  return generatorsFor(pkg.name, tree.config.updates).flatMap(({ directory, outputs }) =>
    directory ? [`${directory}/**`, ...outputs] : outputs,
  );
}

/** Runs the package's generators in order, and returns their names. */
export async function runGenerators(job: Job, workspace: Workspace, version: string | undefined): Promise<string[]> {
  const names: string[] = [];
  for (const rule of generatorsFor(job.package.name, job.tree.config.updates)) {
    const tool: Tool = rule.tool ? TOOLS[rule.tool] : { command: rule.command ?? [] };
    const words = [...tool.command, ...rule.args];
    const name = posix.basename(words[0] ?? '');
    const source = words.some((word) => word.includes('{source}')) ? await sourceOf(job, workspace) : '';
    if (version === undefined && words.some((word) => word.includes('{version}')))
      fail(`the generator ${name} takes {version}, which is not known before it has run`);
    const directory = rule.directory ?? posix.dirname(job.package.file);
    const { stdout } = await runProgram(job, workspace, {
      role: `the generator ${name}`,
      command: words.map((word) =>
        word.replace(/\{(source|version)\}/g, (_, key) => (key === 'source' ? source : `${version}`)),
      ),
      cwd: join(workspace.root, directory),
      variables: { ...updateVariables(job), ...(version && { UPKEEP_NEW_VERSION: version }) },
    });
    if (tool.cache) rmSync(join(workspace.root, directory, tool.cache), { recursive: true, force: true });
    const target = rule.stdout ?? tool.stdout;
    if (target && stdout.length === 0) fail(`the generator ${name} printed nothing for ${target}`);
    if (target) writeState(workspace.root, `${directory}/${target}`, { mode: '100644', content: stdout });
    names.push(name);
  }
  return names;
}
