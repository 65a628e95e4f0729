import type { Account, Facts, Message, Review } from '../../../../facts/facts.ts';
import { possibleMergers, verdicts } from '../../../../facts/people.ts';
import { mergesOnApproval } from '../updates.ts';
import { type Command, commandKey, isStop } from './command.ts';
import { parseCommands } from './parse-commands.ts';
import { type PostedReply, readReplies } from './replies.ts';

export interface GivenCommand {
  command: Command;
  /** It is a maintainer's approval of an update, which stands for the command. */
  isApproval: boolean;
  /** All that the same comment says: a `cancel` or an `unhold` counts whichever command is answered. */
  says: Command['kind'][];
  nodeId: string;
  caller: Account;
  /** The earliest and latest time it can have been given. They differ where an edit's text was erased. */
  at: number;
  notAfter: number;
  reply: PostedReply | undefined;
  /** That reply is for this command, and not for what the comment said before an edit. */
  isAnswered: boolean;
  /** Set when it came with a review, which may be submitted from a page that shows an older commit. */
  reviewed?: Pick<Review, 'commit'>;
}

type Reader = (body: string) => Command[];

/** The edit that made it this command dates it. One that fixes a typo elsewhere must not renew consent. */
function dateOf(message: Message, key: string, read: Reader): Pick<GivenCommand, 'at' | 'notAfter'> {
  let at = message.revisions.at(-1)?.at ?? message.at;
  let notAfter = at;
  for (const revision of message.revisions.toReversed().slice(1)) {
    if (revision.body !== undefined) {
      const [command] = read(revision.body);
      if (!command || commandKey(command) !== key) break;
      if (at === notAfter) notAfter = revision.at;
    }
    at = revision.at;
  }
  // A review is drafted, and can be edited, before it is submitted.
  return { at: Math.max(at, message.at), notAfter: Math.max(notAfter, message.at) };
}

function answers({ comment, marker }: PostedReply, key: string, at: number): boolean {
  return comment.editedByOthers || ((marker.asks ?? key) === key && at <= (marker.at ?? comment.at));
}

/** Someone else's edit can neither start a merge nor take back a stop that we have seen. */
function commandsIn(message: Message, read: Reader, reply: PostedReply | undefined): Command[] {
  if (!message.editedByOthers) return read(message.body);
  const asked = reply?.marker.asks;
  const seen: Command[] = asked === 'hold' || asked === 'cancel' ? [{ kind: asked }] : [];
  const texts = [message.body, ...message.revisions.flatMap(({ body }) => body ?? [])];
  return [...seen, ...texts.flatMap((text) => read(text).filter(isStop))];
}

function spokenCommand(message: Message | Review, read: Reader, reply: PostedReply | undefined): GivenCommand[] {
  const { nodeId, author: caller } = message;
  if (!caller || caller.isBot) return [];
  const commands = commandsIn(message, read, reply);
  const [command] = commands;
  if (!command) return [];
  const key = commandKey(command);
  const date = dateOf(message, key, read);
  const says = commands.map(({ kind }) => kind);
  const isAnswered = reply !== undefined && answers(reply, key, date.at);
  const reviewed = 'commit' in message && date.at === message.at ? { reviewed: { commit: message.commit } } : {};
  return [{ command, isApproval: false, says, nodeId, caller, ...date, ...reviewed, reply, isAnswered }];
}

/** "Looks good, /merge" only says what the approval does. */
function qualifiesApproval(command: Command): boolean {
  return commandKey(command) !== 'near-miss merge misplaced';
}

function approvals(facts: Facts, replies: Map<string, PostedReply>): GivenCommand[] {
  if (facts.pull.state !== 'open' || !mergesOnApproval(facts)) return [];
  const mergers = new Set(possibleMergers(facts).map(({ id }) => id));
  return verdicts(facts.pull).flatMap((review) => {
    const { state, commit, nodeId, author: caller, at } = review;
    // An edit may have removed a command that qualified the approval.
    const hasSpoken = [review, ...review.revisions].some(
      ({ body }) => body && parseCommands(body, facts.config.command).some(qualifiesApproval),
    );
    if (state !== 'APPROVED' || !commit || hasSpoken || review.editedByOthers) return [];
    const reply = replies.get(nodeId);
    if (!reply && (commit !== facts.pull.head.commit || !mergers.has(caller.id))) return [];
    const command: Command = { kind: 'merge', commit, delay: 0 };
    const isAnswered = reply !== undefined;
    return [{ command, isApproval: true, says: [], nodeId, caller, at, notAfter: at, reply, isAnswered }];
  });
}

function findCommands(facts: Facts): GivenCommand[] {
  const { pull, config } = facts;
  const { byCommand } = readReplies(facts);
  const approved = approvals(facts, byCommand);
  const spoken = [...(pull.description ? [pull.description] : []), ...pull.comments, ...pull.reviews]
    .filter((message) => !approved.some(({ nodeId }) => nodeId === message.nodeId))
    .flatMap((message) => {
      const read: Reader = (body) => parseCommands(body, config.command, message === pull.description);
      return spokenCommand(message, read, byCommand.get(message.nodeId));
    });
  return [...approved, ...spoken].sort((one, other) => one.at - other.at);
}

// Many rules ask, and parsing Markdown is the one slow thing they do.
const found: WeakMap<Facts, GivenCommand[]> = new WeakMap();

/** Every command on the pull request, answered or not, oldest first. */
export function givenCommands(facts: Facts): GivenCommand[] {
  const commands = found.get(facts) ?? findCommands(facts);
  found.set(facts, commands);
  return commands;
}

/** The state that our reply gave this very command, if it is to be believed. */
export function answeredAs({ reply, isAnswered }: GivenCommand): PostedReply['marker']['state'] | undefined {
  return isAnswered && !reply?.comment.editedByOthers ? reply?.marker.state : undefined;
}
