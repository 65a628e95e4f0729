import { tryGit } from '../../support/git/run-git.ts';

/** What git knows of a checkout without a network. A plain folder has none of it. */
export interface Checkout {
  defaultBranch: string | undefined;
  branches: string[];
  remote: { host: string; repository: string } | undefined;
  /** The way up to the repository's root, when the folder lies below it. */
  root: string | undefined;
}

const REMOTES = ['upstream', 'origin'];
const ADDRESS = /^(?:\w+:\/\/)?(?:[^@/]+@)?([\w.-]+)(?::\d+\/|[:/])([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/;

export async function readCheckout(folder: string): Promise<Checkout> {
  async function answer(...args: string[]): Promise<string | undefined> {
    const result = await tryGit(folder, args).catch(() => undefined);
    return (result?.ok && result.stdout.toString().trim()) || undefined;
  }
  const root = await answer('rev-parse', '--show-cdup');
  if (root) return { defaultBranch: undefined, branches: [], remote: undefined, root };
  const refs = await answer('for-each-ref', '--format=%(refname)', 'refs/heads', 'refs/remotes');
  const branches = [...new Set(refs?.split('\n').map(branchOf))].filter((name) => name !== 'HEAD');
  const heads = await Promise.all(REMOTES.map((name) => answer('symbolic-ref', '-q', `refs/remotes/${name}/HEAD`)));
  const addresses = await Promise.all(REMOTES.map((name) => answer('config', `remote.${name}.url`)));
  const [, host, repository] = ADDRESS.exec(addresses.find(Boolean) ?? '') ?? [];
  const usual = ['main', 'master'].find((name) => branches.includes(name));
  const head = heads.find(Boolean) ?? usual ?? (await answer('symbolic-ref', '-q', 'HEAD'));
  const remote = host && repository ? { host, repository } : undefined;
  return { defaultBranch: head && branchOf(head), branches, remote, root };
}

function branchOf(ref: string): string {
  return ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, '');
}
