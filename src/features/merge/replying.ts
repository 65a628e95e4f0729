import { apply, type Pass } from '../../core/pass.ts';
import { type Marker, readMarker, withMarker } from '../../facts/marker.ts';
import { failedWith } from '../../github/client/errors.ts';
import { deleteReply, editReply, ownComments, postReply, type Reaction } from '../../github/writes/replies.ts';
import { mergerLogins } from './evidence.ts';
import { commandKey } from './rules/commands/command.ts';
import { answeredAs } from './rules/commands/given-commands.ts';
import { newsIn, newsOfLoss } from './rules/commands/news.ts';
import type { OpenCommand } from './rules/commands/open-commands.ts';
import { byPrecedence, isAboutMerging, type PostedReply } from './rules/commands/replies.ts';
import { type Evidence, NO_EVIDENCE } from './rules/evidence.ts';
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

interface Draft {
  text: string;
  marker: Marker;
  about: string;
  reaction?: Reaction | undefined;
}

function hasLanded({ state }: Marker): boolean {
  return state === 'merged' || state === 'queued';
}

/**
 * Of two runs that reply at once, the later sees both replies and leaves the one that has precedence, whose id it
 * returns. The `outdated` one goes last, so that a crash leaves two replies, which the next run fixes, and never none.
 */
async function post(pass: Pass, { text, marker, about, reaction }: Draft, outdated?: string): Promise<string> {
  const latest = await apply(pass, postReply(pass.facts.pull, withMarker(text, marker), about, reaction), ownComments);
  const rivals = (latest ?? []).flatMap((comment) => {
    const found = comment.nodeId === outdated ? undefined : readMarker(comment.body);
    return found?.answers === marker.answers ? [{ ...comment, marker: found }] : [];
  });
  const [kept, ...others] = byPrecedence(rivals);
  for (const { nodeId } of others) await removeDuplicate(pass, nodeId);
  if (outdated !== undefined) await removeDuplicate(pass, outdated);
  if (kept && hasLanded(marker) && kept.marker.state !== 'merged') {
    const body = withMarker(text, { ...marker, told: kept.marker.told });
    if (kept.body !== body) await apply(pass, editReply(kept.nodeId, body, about));
  }
  return kept?.nodeId ?? '';
}

async function edit(pass: Pass, draft: Draft, { nodeId, body }: PostedReply['comment']): Promise<string> {
  const wanted = withMarker(draft.text, draft.marker);
  try {
    if (body !== wanted) await apply(pass, editReply(nodeId, wanted, draft.about, draft.reaction));
  } catch (error) {
    if (!failedWith(error, 'not-found')) throw error;
    // Another run has posted it anew. What we did since must still be on record.
    if (hasLanded(draft.marker)) return post(pass, draft);
  }
  return nodeId;
}

async function postAnew(pass: Pass, draft: Draft, outdated: PostedReply['comment']): Promise<string> {
  try {
    if (!pass.facts.pull.isLocked) return await post(pass, draft, outdated.nodeId);
  } catch (error) {
    // Where no comment can be added, an edit still ends the promise.
    if (!failedWith(error, 'forbidden', 'rejected')) throw error;
  }
  return edit(pass, draft, outdated);
}

/** An edit notifies nobody, so `news` that a promise has not told yet is posted anew. */
async function publish(pass: Pass, draft: Draft, reply: PostedReply | undefined, news: string[]): Promise<PostedReply> {
  const told = draft.marker.told ?? [];
  const untold = reply?.comment.body.startsWith(draft.text) ? [] : news.filter((cause) => !told.includes(cause));
  const marker = untold.length > 0 ? { ...draft.marker, told: [...told, ...untold] } : draft.marker;
  const update = untold.length > 0 ? postAnew : edit;
  const final = { ...draft, marker };
  const nodeId = await (reply ? update(pass, final, reply.comment) : post(pass, final));
  const editedByOthers = reply?.comment.editedByOthers ?? false;
  return { comment: { nodeId, body: withMarker(draft.text, marker), at: pass.facts.now, editedByOthers }, marker };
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
  evidence: Evidence = NO_EVIDENCE,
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
  const about = `${caller.login} (${state})`;
  // On the description, it would read as an opinion of the pull request. A locked conversation takes none.
  const reaction =
    open.nodeId === facts.pull.nodeId || facts.pull.isLocked ? undefined : reactionTo(open, ruling, state);
  // A first answer notifies by itself. A promise can only be broken once it is made.
  const isNews = open.isAnswered || (!reply && state === 'waiting');
  const news = isNews ? newsIn(facts, evidence, open, ruling) : [];
  return { ...open, isAnswered: true, reply: await publish(pass, { text, marker, about, reaction }, reply, news) };
}

/** Ends a reply whose command is gone. */
export async function closeStranded(pass: Pass, reply: PostedReply): Promise<void> {
  const { facts } = pass;
  const ruling: Ruling = { kind: facts.pull.state === 'open' ? 'withdrawn' : facts.pull.state };
  const greeting = /^@[\w-]+/.exec(reply.comment.body)?.[0] ?? '';
  const { state, text } = wordReply(ruling, { facts, greeting, isApproval: false, mergers: [] });
  const news = isAboutMerging(reply) ? newsOfLoss(facts, reply, greeting.slice(1)) : [];
  await publish(pass, { text, marker: { ...reply.marker, state }, about: `a former command (${state})` }, reply, news);
}
