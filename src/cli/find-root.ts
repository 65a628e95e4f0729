import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { DEFAULT_CONFIG_PATH, isStrayConfiguration } from '../config/paths.ts';
import { warn } from './progress.ts';

/** They write or judge `.github`, and say for themselves where the root is. */
const STAY_PUT = ['init', 'doctor'];
/** With `--repository`, they read no folder. */
const READ_EITHER = ['map', 'maintainer', 'who', 'pings'];

function misnamedConfig(folder: string): string | undefined {
  try {
    const names = readdirSync(join(folder, '.github'));
    return names.includes('upkeep.yml') ? undefined : names.find((name) => isStrayConfiguration(`.github/${name}`));
  } catch {
    return undefined;
  }
}

/** With neither a configuration nor the default layout, a folder has no package. */
export function holdsPackages(folder: string, config: string = DEFAULT_CONFIG_PATH): boolean {
  return (
    [config, 'pkgs/by-name'].some((path) => existsSync(resolve(folder, path))) || misnamedConfig(folder) !== undefined
  );
}

/** The top of the checkout around the current folder, unless that folder is a repository by itself. */
export async function rootAbove(config: string = DEFAULT_CONFIG_PATH): Promise<string | undefined> {
  if (existsSync('.git') || holdsPackages('.', config)) return undefined;
  const { tryGit } = await import('../support/git/run-git.ts');
  // Without git, every folder is a plain one.
  const answer = await tryGit('.', ['rev-parse', '--show-cdup']).catch(() => undefined);
  const up = answer?.ok && answer.stdout.toString().trim();
  return up ? resolve(up) : undefined;
}

/** Settles `--repo` before a command runs. `within` is set to the current folder when the root lies above it. */
export async function findRoot(command: Command): Promise<void> {
  const { repo, config, repository } = command.opts<{ repo?: string; config?: string; repository?: string }>();
  if (repo === undefined || (repository !== undefined && READ_EITHER.includes(command.name()))) return;
  const isOpen = command.getOptionValueSource('repo') === 'default' && !STAY_PUT.includes(command.name());
  const root = isOpen ? await rootAbove(config) : undefined;
  if (root) command.setOptionValue('repo', root).setOptionValue('within', process.cwd());
  const misnamed = config === undefined && misnamedConfig(root ?? repo);
  if (misnamed) warn(`.github/${misnamed} is not read. Rename it to ${DEFAULT_CONFIG_PATH}.`);
}

/** A path typed in a subfolder counts from there if it is there, and else from the root. */
export function typedPath(path: string, { within }: { within?: string | undefined }): string {
  return within !== undefined && existsSync(resolve(within, path)) ? resolve(within, path) : path;
}
