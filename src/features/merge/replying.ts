import { apply, type Pass } from '../../core/pass.ts';
import { type Marker, readMarker, withMarker } from '../../facts/marker.ts';
import { failedWith } from '../../github/client/errors.ts';
import { deleteReply, editReply, ownComments, postReply, type Reaction } from '../../github/writes/replies.ts';
import { mergerLogins } from './evidence.ts';
import { commandKey } from './rules/commands/command.ts';
import { answeredAs } from './rules/commands/given-commands.ts';
import type { OpenCommand } from './rules/commands/open-commands.ts';
import type { PostedReply } from './rules/commands/replies.ts';
import { basisOf } from './rules/idle.ts';
import { isCommitter } from './rules/roles.ts';
import type { Ruling } from './rules/ruling.ts';
import { namesMergers, wordReply } from './wording/reply.ts';

const REACTIONS: Record<Marker['state'], Reaction['content']> = {
  waiting: 'EYES',
  queued: 'ROCKET',
  merged: 'ROCKET',
  holding: 'THUMBS_UP',
  done: 'THUMBS_UP',
  refused: 'THUMBS_DOWN',
};

function reactionTo(open: OpenCommand, ruling: Ruling, state: Marker['state']): Reaction | undefined {
  const before = answeredAs(open);
  if (before && (state === 'done' || REACTIONS[before] === REACTIONS[state])) return undefined;
  return { subjectId: open.nodeId, content: ruling.kind === 'hint' ? 'CONFUSED' : REACTIONS[state] };
}

/** Another run may be deleting it too. */
export async function removeDuplicate(pass: Pass, nodeId: string): Promise<void> {
  try {
    await apply(pass, deleteReply(nodeId));
  } catch (error) {
    if (!failedWith(error, 'not-found')) throw error;
  }
}

/** Of two runs that reply at once, the later sees both replies and leaves the earlier, whose id it returns. */
async function post(pass: Pass, body: string, marker: Marker, about: string, reaction?: Reaction): Promise<string> {
  const latest = await apply(pass, postReply(pass.facts.pull, body, about, reaction), ownComments);
  const [kept, ...later] = (latest ?? []).filter((comment) => readMarker(comment.body)?.answers === marker.answers);
  for (const { nodeId } of later) await removeDuplicate(pass, nodeId);
  const hasLanded = marker.state === 'merged' || marker.state === 'queued';
  if (kept && hasLanded && kept.body !== body && readMarker(kept.body)?.state !== 'merged') {
    await apply(pass, editReply(kept.nodeId, body, about));
  }
  return kept?.nodeId ?? '';
}

function markerFor(open: OpenCommand, state: Marker['state']): Marker {
  const earlier = open.reply?.marker;
  if (earlier && open.isAnswered) return { ...earlier, state };
  const marker = { answers: open.nodeId, state, asks: commandKey(open.command), at: open.at, bars: earlier?.bars };
  if (!open.isGuest) return marker;
  return { ...marker, guest: open.caller.id, round: earlier && (earlier.round ?? 1) + 1 };
}

/** Posts or updates the one reply to a command. `notes` are remembered in it. Returns the command with it. */
export async function answer(
  pass: Pass,
  open: OpenCommand,
  ruling: Ruling,
  notes: Partial<Marker>,
): Promise<OpenCommand> {
  const { session, facts } = pass;
  const { caller, isApproval, reply } = open;
  const mergers = namesMergers(ruling) ? await mergerLogins(session, facts) : [];
  const isFromCommitter = isCommitter(facts, caller);
  const { state, text } = wordReply(ruling, {
    facts,
    greeting: `@${caller.login}`,
    isApproval,
    mergers,
    isFromCommitter,
  });
  const isNewEntry = state === 'queued' && answeredAs(open) !== 'queued';
  const marker = { ...markerFor(open, state), ...notes, ...(isNewEntry && { basis: basisOf(facts) }) };
  const body = withMarker(text, marker);
  const about = `${caller.login} (${state})`;
  // On the description, it would read as an opinion of the pull request.
  const reaction = open.nodeId === facts.pull.nodeId ? undefined : reactionTo(open, ruling, state);
  const nodeId = reply ? reply.comment.nodeId : await post(pass, body, marker, about, reaction);
  if (reply && reply.comment.body !== body) await apply(pass, editReply(nodeId, body, about, reaction));
  const comment = { nodeId, body, at: facts.now, editedByOthers: reply?.comment.editedByOthers ?? false };
  return { ...open, isAnswered: true, reply: { comment, marker } };
}

/** Ends a reply whose command is gone. */
export async function closeStranded(pass: Pass, { comment, marker }: PostedReply): Promise<void> {
  const { facts } = pass;
  const ruling: Ruling = { kind: facts.pull.state === 'open' ? 'withdrawn' : facts.pull.state };
  const greeting = /^@[\w-]+/.exec(comment.body)?.[0] ?? '';
  const { state, text } = wordReply(ruling, { facts, greeting, isApproval: false, mergers: [] });
  await apply(pass, editReply(comment.nodeId, withMarker(text, { ...marker, state }), `a former command (${state})`));
}
