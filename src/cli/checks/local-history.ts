import type { ChangedFile } from '../../facts/facts.ts';
import type { FilePatch, History } from '../../facts/history.ts';
import type { ProposedCommit } from '../../features/checks/rules/change.ts';
import { resolveCommit } from '../../support/git/revisions.ts';
import { git, gitRecords } from '../../support/git/run-git.ts';

const PLAIN_DIFF = ['--no-ext-diff', '--no-textconv', '--no-color'];
const CHANGES: Record<string, ChangedFile['change']> = { A: 'added', D: 'deleted', R: 'renamed' };

/** The history of a local clone. A branch is looked for on the remote `upstream`, then on `origin`, then locally. */
export class LocalHistory implements History {
  readonly #folder: string;
  readonly #tips: ReadonlyMap<string, string>;

  private constructor(folder: string, tips: ReadonlyMap<string, string>) {
    this.#folder = folder;
    this.#tips = tips;
  }

  static async open(folder: string): Promise<LocalHistory> {
    const tips = new Map<string, string>();
    for (const place of ['refs/heads/', 'refs/remotes/origin/', 'refs/remotes/upstream/']) {
      const lines = await git(folder, ['for-each-ref', '--format=%(objectname) %(refname)', place]);
      for (const [, commit = '', ref = ''] of lines.matchAll(/^(\w+) (.+)$/gm))
        tips.set(ref.slice(place.length), commit);
    }
    return new LocalHistory(folder, tips);
  }

  tipOf(branch: string): string | undefined {
    return this.#tips.get(branch);
  }

  async branchesStartingWith(prefix: string): Promise<string[]> {
    return [...this.#tips.keys()].filter((name) => name.startsWith(prefix));
  }

  async commitsBeyond(branch: string, commit: string): Promise<number | undefined> {
    const tip = this.tipOf(branch);
    if (!tip || !(await resolveCommit(this.#folder, commit))) return undefined;
    return Number(await git(this.#folder, ['rev-list', '--count', `${tip}..${commit}`]));
  }

  /** Patches are cheap here, so no short cut is taken. */
  async isSameChange(): Promise<boolean> {
    return false;
  }

  async patchOf(commit: string): Promise<FilePatch[]> {
    const options = ['--format=', '--first-parent', '-M', '-U0', '--full-index', ...PLAIN_DIFF];
    const paths = await gitRecords(this.#folder, ['show', ...options, '--name-only', '-z', commit, '--']);
    const sections = (await git(this.#folder, ['show', ...options, commit, '--'])).split(/^diff --git .*$/m).slice(1);
    return paths.map((path, index) => {
      const section = sections[index] ?? '';
      const start = section.indexOf('\n@@');
      if (start < 0)
        return { path, lines: [`+(contents ${/^index \w+\.\.(\w+)/m.exec(section)?.[1] ?? 'unchanged'})`] };
      return {
        path,
        lines: section
          .slice(start)
          .split('\n')
          .filter((line) => /^[+-]/.test(line)),
      };
    });
  }

  /** Oldest first. */
  async commitsBetween(base: string, head: string, most: number): Promise<ProposedCommit[]> {
    const format = '--format=%H%n%an%n%ae%n%cn%n%ce%n%B';
    const args = [
      'log',
      '-z',
      '--reverse',
      '--no-show-signature',
      `--max-count=${most}`,
      format,
      `${base}..${head}`,
      '--',
    ];
    return (await gitRecords(this.#folder, args)).map((record) => {
      const [oid = '', author = '', authorEmail = '', committer = '', committerEmail = '', ...lines] =
        record.split(/\r?\n/);
      const people = [
        { name: author, email: authorEmail },
        { name: committer, email: committerEmail },
      ];
      return { oid, subject: lines[0] ?? '', message: lines.join('\n'), people };
    });
  }

  /** How the working tree differs from a commit, counting new files that git does not ignore. */
  async changesSince(commit: string): Promise<ChangedFile[]> {
    const fields = await gitRecords(this.#folder, ['diff', '-z', '--name-status', '-M', ...PLAIN_DIFF, commit, '--']);
    const files: ChangedFile[] = [];
    for (let at = 0; at < fields.length; ) {
      const change = CHANGES[fields[at++]?.[0] ?? ''] ?? 'modified';
      const origin = change === 'renamed' ? { previousPath: fields[at++] ?? '' } : {};
      files.push({ path: fields[at++] ?? '', change, ...origin });
    }
    const untracked = await gitRecords(this.#folder, ['ls-files', '-z', '--others', '--exclude-standard']);
    return [...files, ...untracked.map((path) => ({ path, change: 'added' as const }))];
  }
}
