import { notSimulated } from '../errors.ts';
import type { Model } from '../state/model.ts';
import { nodeId, postId } from '../state/node-ids.ts';
import { type Item, isReview, type Label, type Post } from '../state/records.ts';
import { association, itemUrl } from '../state/shapes.ts';
import { connection, listing, page } from './fields.ts';
import { commitObject } from './git-objects.ts';
import { actor, teamObject } from './people.ts';

const REACTIONS = ['THUMBS_UP', 'THUMBS_DOWN', 'LAUGH', 'HOORAY', 'CONFUSED', 'HEART', 'ROCKET', 'EYES'];

export function labelObject({ id, name, color, description }: Label): object {
  return { __typename: 'Label', id: () => nodeId('Label', id), name, color, description };
}

/** Newest first; once there is a history, it includes the original. A revision's `diff` is its whole text. */
function revisions({ author, at, body, edits }: Omit<Post, 'id' | 'reactions'>): object[] {
  const versions = edits.length > 0 ? [{ editor: author, at }, ...edits] : [];
  return versions
    .map(({ editor, at: editedAt }, index) => {
      const diff = edits[index]?.replaced ?? body;
      return { editedAt, createdAt: editedAt, editor: actor(editor), diff, deletedAt: null, deletedBy: null };
    })
    .reverse();
}

/** What comments, reviews and the descriptions of issues and pull requests have alike. */
export function authoredFields(model: Model, text: Omit<Post, 'id' | 'reactions'> & { item: Item }): object {
  const { author, at, edits, item } = text;
  const last = edits.at(-1);
  return {
    body: text.body,
    createdAt: at,
    author: actor(author),
    authorAssociation: () => association(model, item, author),
    viewerDidAuthor: author === model.bot,
    lastEditedAt: last?.at ?? null,
    editor: actor(last?.editor),
    includesCreatedEdit: last !== undefined,
    userContentEdits: connection(
      () => revisions(text),
      (revision) => revision,
    ),
  };
}

export function postObject(model: Model, post: Post): object {
  const common = {
    ...authoredFields(model, post),
    id: () => postId(post),
    fullDatabaseId: String(post.id),
    url: () => `${itemUrl(model, post.item)}#${isReview(post) ? 'pullrequestreview' : 'issuecomment'}-${post.id}`,
    updatedAt: post.edits.at(-1)?.at ?? post.at,
    isMinimized: post.minimized !== undefined,
    minimizedReason: post.minimized ?? null,
    reactionGroups: () => REACTIONS.map((content) => ({ content, viewerHasReacted: post.reactions.has(content) })),
    reactions: listing<{ content?: string }>(['content'], (args) => {
      const given = [...post.reactions].filter((content) => content === (args.content ?? content));
      return { ...page(given, args, (content) => ({ content })), viewerHasReacted: given.length > 0 };
    }),
  };
  if (!isReview(post)) return { __typename: 'IssueComment', databaseId: post.id, ...common };
  return {
    __typename: 'PullRequestReview',
    ...common,
    databaseId: () => notSimulated('PullRequestReview.databaseId, which is marked for removal'),
    state: post.state,
    submittedAt: post.at,
    commit: () => commitObject(model, model.repository, post.oid),
    authorCanPushToRepository: () => model.people.has(post.author, 'write'),
    onBehalfOf: connection(
      () => post.onBehalfOf,
      (team) => teamObject(model, team),
    ),
  };
}
