import type { Session } from '../../../core/session.ts';
import { branchContains } from '../../../github/git/update-branches.ts';
import { isRepositoryRoot, resolveCommit } from '../../../support/git/revisions.ts';
import { gitRecords, tryGit } from '../../../support/git/run-git.ts';

/** The folder, or the machine, is not fit to propose updates from. */
export class CheckoutError extends Error {}

const CREDENTIAL = /^http\..*extraheader\n\s*authorization|^(remote|url)\..*\n?.*https?:\/\/[^/\s:@]*:[^/\s@]+@/i;

async function holdsCredential(root: string, token: string): Promise<boolean> {
  const { stdout } = await tryGit(root, ['config', '--local', '--includes', '--list', '-z']);
  const settings = stdout.toString().split('\0');
  return settings.some((setting) => CREDENTIAL.test(setting) || setting.includes(token));
}

/**
 * The checkout's update scripts are run and its versions are believed, so it must hold what the default branch has or
 * had, never a pull request's code. It must not hold a token either, as those scripts could read it.
 * Returns its commit.
 */
export async function checkCheckout({ client, repository, options }: Session, root: string): Promise<string> {
  const { name: branch, commit: tip } = repository.defaultBranch;
  const head = (await isRepositoryRoot(root)) ? await resolveCommit(root, 'HEAD') : undefined;
  if (!head)
    throw new CheckoutError(`${root} is not a git checkout. Check out ${branch} of ${options.repository} there.`);
  if (await holdsCredential(root, options.token)) {
    throw new CheckoutError(
      `The git configuration in ${root} holds a credential, which update scripts could read. Remove it; for actions/checkout, set persist-credentials: false.`,
    );
  }
  if (head !== tip && !(await branchContains(client, branch, head)))
    throw new CheckoutError(`${root} is at ${head.slice(0, 7)}, which is not on ${branch} of ${options.repository}.`);
  const [changed] = await gitRecords(root, [
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--untracked-files=no',
  ]);
  if (changed) throw new CheckoutError(`${changed.slice(3)} in ${root} has uncommitted changes.`);
  return head;
}
