import * as z from 'zod';
import type { GitHubSource, Question, Release } from '../types.ts';
import { commitHash, timestamp } from './forge.ts';

/** One page to read of one repository. A cursor is null at the start, and undefined once its list has ended. */
export interface PageRequest {
  question: Question<GitHubSource>;
  tagsAfter: string | null | undefined;
  releasesAfter: string | null | undefined;
}

const COMMIT = '... on Commit { oid committedDate }';
const PAGE = 'pageInfo { hasNextPage endCursor }';

export function aliasOf(index: number): string {
  return `r${index}`;
}

/** Names travel as variables, so no text from a package is ever part of the document. */
export function buildQuery(pages: readonly PageRequest[]): { query: string; variables: Record<string, unknown> } {
  const declarations: string[] = [];
  const variables: Record<string, unknown> = {};
  const fields = pages.map(({ question: { source, snapshot }, tagsAfter, releasesAfter }, index) => {
    function variable(name: string, type: string, value: string | null): string {
      declarations.push(`$${name}${index}: ${type}`);
      variables[`${name}${index}`] = value;
      return `$${name}${index}`;
    }
    const parts: string[] = [];
    if (tagsAfter !== undefined) {
      parts.push(`refs(refPrefix: "refs/tags/", first: 100, after: ${variable('tags', 'String', tagsAfter)},
        orderBy: { field: TAG_COMMIT_DATE, direction: DESC }) {
        ${PAGE} nodes { name target { ${COMMIT} ... on Tag { tagger { date } target { ${COMMIT} } } } } }`);
    }
    if (releasesAfter !== undefined) {
      parts.push(`releases(first: 100, after: ${variable('releases', 'String', releasesAfter)},
        orderBy: { field: CREATED_AT, direction: DESC }) { ${PAGE} nodes { tagName isDraft isPrerelease publishedAt } }`);
    }
    if (snapshot) {
      const branch = snapshot.branch && variable('branch', 'String!', `refs/heads/${snapshot.branch}`);
      parts.push(`head: ${branch ? `ref(qualifiedName: ${branch})` : 'defaultBranchRef'} { target { ${COMMIT} } }`);
    }
    const [owner, name] = [variable('owner', 'String!', source.owner), variable('name', 'String!', source.repo)];
    return `${aliasOf(index)}: repository(owner: ${owner}, name: ${name}) { ${parts.join(' ')} }`;
  });
  return {
    query: `query Upstreams(${declarations.join(', ')}) { ${fields.join(' ')} }`.replace(/\s+/g, ' '),
    variables,
  };
}

// A tag may point at a tree, a blob or another tag, none of which has these fields.
const maybeCommit = z.object({ oid: commitHash.optional(), committedDate: timestamp.optional() });

const tag = z
  .object({
    name: z.string(),
    target: maybeCommit.extend({
      tagger: z.object({ date: timestamp.nullish() }).nullish(),
      target: maybeCommit.optional(),
    }),
  })
  .transform(({ name, target }): Release => {
    const commit = target.target ?? target;
    return { name, commit: commit.oid, date: target.tagger?.date ?? commit.committedDate };
  });

const release = z
  .object({ tagName: z.string(), isDraft: z.boolean(), isPrerelease: z.boolean(), publishedAt: timestamp.nullable() })
  .transform(
    ({ tagName, isDraft, isPrerelease, publishedAt }): Release => ({
      name: tagName,
      date: publishedAt ?? undefined,
      isPrerelease,
      isWithdrawn: isDraft,
    }),
  );

function connection(node: z.ZodType<Release>): z.ZodType<{ nodes: Release[]; next: string | undefined }> {
  return z
    .object({ nodes: z.array(node), pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() }) })
    .refine(({ pageInfo }) => !pageInfo.hasNextPage || pageInfo.endCursor)
    .transform(({ nodes, pageInfo }) => ({ nodes, next: (pageInfo.hasNextPage && pageInfo.endCursor) || undefined }));
}

export const repositoryPage = z.object({
  refs: connection(tag).optional(),
  releases: connection(release).optional(),
  head: z.object({ target: z.object({ oid: commitHash, committedDate: timestamp }) }).nullish(),
});

export const graphqlReply = z.object({
  data: z.record(z.string(), z.unknown()).nullish(),
  errors: z.array(z.object({ type: z.string().optional(), path: z.array(z.unknown()).nullish() })).default([]),
});
