import { found, notSimulated, Refusal } from '../errors.ts';
import type { Model } from '../state/model.ts';
import { isBot, sameName, timestamp } from '../state/records.ts';
import { MOST_RESULTS, searchItems } from '../state/search.ts';
import { Field, listing, type Paging, page } from './fields.ts';
import { itemObject } from './items.ts';
import { findNode } from './nodes.ts';
import { actor, organization, teamObject, user } from './people.ts';
import { labelObject, postObject } from './posts.ts';
import { refObject } from './refs.ts';
import { repositoryObject } from './repository.ts';

const MOST_IDS = 100;

/** The token's standing with the rate limits. */
export interface Allowance {
  limit: number;
  used: number;
  resets: number;
  /** Counts one mutation against the limits on creating content; false if it is over them. */
  create(): boolean;
}

function nodeObject(model: Model, id: string): object | null {
  const { type, value } = findNode(model, id);
  switch (type) {
    case 'User':
    case 'Bot':
      return actor(value);
    case 'Team':
      return teamObject(model, value);
    case 'Issue':
    case 'PullRequest':
      return itemObject(model, value);
    case 'IssueComment':
    case 'PullRequestReview':
      return postObject(model, value);
    case 'Label':
      return labelObject(value);
    case 'Repository':
      return repositoryObject(model, value);
    case 'Ref':
      return refObject(model, value.repository, `refs/heads/${value.name}`);
  }
}

/** An id that resolves to nothing is a null with an error of its own, and spares the rest. */
function nodeObjects(model: Model, ids: string[]): unknown[] {
  if (ids.length > MOST_IDS) throw new Refusal(422, `You may not provide more than ${MOST_IDS} node ids`);
  return ids.map((id) => {
    try {
      return nodeObject(model, id);
    } catch (error) {
      return error;
    }
  });
}

function search(model: Model, { query, type, ...paging }: { query: string; type: string } & Paging): object {
  if (type !== 'ISSUE') notSimulated(`a search of the type ${type}`);
  const matches = searchItems(model, query);
  const listed = page(matches.slice(0, MOST_RESULTS), paging, (item) => itemObject(model, item));
  return { ...listed, issueCount: matches.length };
}

export function queryRoot(model: Model, allowance: Allowance, cost: { points: number; nodes: number }): object {
  const { bot, people, repository } = model;
  const { limit, used, resets } = allowance;
  const byLogin = (resolve: (login: string) => unknown): unknown =>
    new Field<{ login: string }>(['login'], ({ login }) => resolve(login));
  return {
    viewer: { ...actor(bot), login: bot.login },
    rateLimit: {
      limit,
      used,
      remaining: limit - used,
      resetAt: timestamp(resets),
      cost: cost.points,
      nodeCount: cost.nodes,
    },
    repository: new Field<{ owner: string; name: string }>(['owner', 'name'], ({ owner, name }) =>
      repositoryObject(model, found(model.findRepository(`${owner}/${name}`), `repository ${owner}/${name}`)),
    ),
    user: byLogin((login) => {
      const account = people.find(login);
      return user(found(account && !isBot(account) ? account : undefined, `user with the login "${login}"`));
    }),
    organization: byLogin((login) => organization(model, login)),
    repositoryOwner: byLogin((login) =>
      sameName(login, repository.owner) ? organization(model, login) : user(people.find(login)),
    ),
    node: new Field<{ id: string }>(['id'], ({ id }) => nodeObject(model, id)),
    nodes: new Field<{ ids: string[] }>(['ids'], ({ ids }) => nodeObjects(model, ids)),
    search: listing<{ query: string; type: string }>(['query', 'type'], (args) => search(model, args)),
  };
}
