import type { Facts } from '../../../facts/facts.ts';
import { code } from '../../../facts/markdown.ts';
import { DAY, LONGEST_DELAY, type Slip, spell, type Verb } from '../rules/commands/command.ts';
import { exactCommand } from './rows.ts';

const COMMANDS: [verb: Verb, rest: string, does: string][] = [
  ['merge', '', 'merges the current commit once its checks pass. For maintainers of every changed package.'],
  ['merge', ' <full commit hash>', 'merges only if that is the latest commit.'],
  ['merge', ' after 2d', 'waits two days first. Use `m`, `h` or `w` for minutes, hours or weeks.'],
  ['cancel', '', 'ends the waiting merge commands. For maintainers, committers and the author.'],
  ['hold', '', 'keeps me from merging until it is lifted. For the same people.'],
  ['unhold', '', "lifts your hold, or anyone's if you are a committer."],
  ['status', '', 'shows what a merge still needs.'],
  ['help', '', 'shows this list.'],
];

export function wordHelp({ config }: Facts): string[] {
  const lines = COMMANDS.map(([verb, rest, does]) => `- ${code(spell(config.command, verb) + rest)} ${does}`);
  const stops =
    'A reason may follow a cancel, a hold or an unhold. I also wait while the title says `WIP` or `do not merge`.';
  const joint = config.merge.jointConsent
    ? 'Where several packages change, it is enough that a maintainer of each approves or gives the command.'
    : '';
  return ['put one of these on a line of its own, in a comment or a review:', lines.join('\n'), joint, stops];
}

export function wordHint(verb: Verb, slip: Slip, facts: Facts): string {
  const command = spell(facts.config.command, verb);
  switch (slip) {
    case 'short-hash':
      return `a shortened hash can match more than one commit, so I need all 40 characters. If the current head is what you reviewed, comment ${exactCommand(facts)}.`;
    case 'delay':
      return `to merge later, comment ${code(`${command} after 2d`)}, with a whole number of \`m\`, \`h\`, \`d\` or \`w\`, up to ${LONGEST_DELAY / DAY} days.`;
    case 'several':
      return 'I found several different merge commands in that comment. Please give just one.';
    case 'too-long':
      return `that comment has too much markup for me to read safely. Please put ${code(command)} in one of its own.`;
    case 'description':
      return `I did nothing, as a description can only stop a merge. If you meant it, put ${code(command)} in a comment.`;
    case 'e-mail':
      return `I could not tell your words from the message that you answered. If you meant it, put ${code(command)} in a comment of its own.`;
    case 'misplaced':
      return `I did nothing. If that was meant for me, start a new comment with ${code(command)}, alone on its line.`;
    case 'other':
      return `I did nothing. If that was meant for me, put exactly ${code(command)} on a line of its own, in plain text.`;
  }
}
