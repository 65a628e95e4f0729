import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith, ROOT, readProjectFile } from '../action/support.ts';

export const IDENTITY = {
  GIT_AUTHOR_NAME: 'releaser',
  GIT_AUTHOR_EMAIL: 'releaser@example.org',
  GIT_COMMITTER_NAME: 'releaser',
  GIT_COMMITTER_EMAIL: 'releaser@example.org',
};

export function git(cwd: string, ...args: string[]) {
  return execFileSync('git', args, { cwd, encoding: 'utf8', env: { PATH: process.env.PATH, ...IDENTITY } }).trim();
}

/** What `npm ci --omit=dev` would make importable, with no download. */
export function linkDependencies(folder: string, manifest = JSON.parse(readProjectFile('package.json'))) {
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link);
  }
}

/** A repository whose main branch holds the project as it is on disk. */
export function projectRepository() {
  const folder = folderWith({});
  for (const path of git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  git(folder, 'init', '--quiet', '--initial-branch=main');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--message=Start');
  return folder;
}
