import { type Command, InvalidArgumentError, Option } from 'commander';
import { BUNDLE_REF, PLACEHOLDER_ACTION, USUAL_LENDER } from '../../features/setup/conventions.ts';
import { command, localCommand, pullNumber } from '../define.ts';
import type { DoctorOptions } from './doctor.ts';
import type { InitOptions } from './init.ts';

/** These values are written into workflows, so nothing but a plain name may pass. */
function shaped(pattern: RegExp, form: string): (text: string) => string {
  return (text) => {
    if (pattern.test(text)) return text;
    throw new InvalidArgumentError(`It must be ${form}.`);
  };
}

const hosted = shaped(/^\w[\w.-]*\/[\w.-]+(@\w[\w./-]*)?$/, 'written owner/name or owner/name@ref');
const repository = shaped(/^[\w.-]+\/[\w.-]+$/, 'written owner/name');
const appSlug = shaped(/^\w[\w-]*$/, 'the name in the address github.com/apps/<slug>, without [bot]');
const team = shaped(/^[\w.-]+$/, "a team's slug, without @ or the organization");
const branch = shaped(/^[^\s!~^:?*[\\-][^\s~^:?*[\\]*$/, 'the name of a branch');

function action(text: string): string {
  return hosted(text).includes('@') ? text : `${text}@${BUNDLE_REF}`;
}

function shardCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 256) return Number(text);
  throw new InvalidArgumentError('It must be a number from 1 to 256.');
}

export function addSetupCommands(program: Command): void {
  command(program, 'init', 'detect the layout, and write the configuration and workflows that are missing')
    .option('--repo <dir>', 'a checkout or a plain folder', '.')
    .option(
      '--action <owner/name[@ref]>',
      `where you host the Action; the ref is ${BUNDLE_REF} unless named`,
      action,
      PLACEHOLDER_ACTION,
    )
    .option('--app <slug>', "act with this GitHub App's token, which teams and merge queues need", appSlug)
    .option('--committers <team>', 'the team whose members count as committers', team)
    .option('--maintainers <team>', 'a team that a maintainer must be in to merge', team)
    .addOption(new Option('--preset <name>', "start from nixpkgs' own policy").choices(['nixpkgs']))
    .option('--schedule-only', 'run on the schedule and on comments alone')
    .option('--default-branch <name>', 'the default branch, if git does not tell', branch)
    .option(
      '--borrow <owner/name>',
      'another repository whose maintainer list to use, such as NixOS/nixpkgs',
      repository,
      USUAL_LENDER,
    )
    .option('--shards <n>', 'how many jobs share the search for updates (default: one for 3,000 packages)', shardCount)
    .option('--no-updates', 'leave out the workflow that proposes updates')
    .option('--no-backports', 'leave out backports, and the trust in their pull requests')
    .option('--dry-run', 'say what would be written, and write nothing')
    .action(async (options: InitOptions): Promise<void> => {
      const { init } = await import('./init.ts');
      process.exitCode = await init(options);
    });

  localCommand(program, 'doctor', 'check the set-up, and say how to fix each fault')
    .addOption(
      new Option('--repository <owner/name>', "the repository on GitHub (default: the checkout's remote)").env(
        'GITHUB_REPOSITORY',
      ),
    )
    .option(
      '--pull <number>',
      'instead, test on this pull request that upkeep can read all it needs from GitHub',
      pullNumber,
    )
    .option('--borrowed <dir>', 'a checkout of the other repository that lists the maintainers (layout.borrow)')
    .option('--no-workflows', 'expect no workflows, as with upkeep serve')
    .addHelpText('after', '\nWith a token in GITHUB_TOKEN or GH_TOKEN it also asks GitHub. It writes nothing.')
    .action(async (options: DoctorOptions): Promise<void> => {
      const { doctor } = await import('./doctor.ts');
      process.exitCode = await doctor(options);
    });
}
