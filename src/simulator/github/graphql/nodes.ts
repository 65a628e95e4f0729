import { Refusal } from '../errors.ts';
import type { Account } from '../state/account.ts';
import type { Model } from '../state/model.ts';
import { accountId, itemId, nodeId, parseNodeId, postId } from '../state/node-ids.ts';
import type { Issue, Item, Label, Post, Pull, Review, Team } from '../state/records.ts';
import type { Branch, Repository } from '../state/repository.ts';

/** What a global id can stand for, by its GraphQL type. */
export interface Nodes {
  User: Account;
  Bot: Account;
  Team: Team;
  Issue: Issue;
  PullRequest: Pull;
  IssueComment: Post;
  PullRequestReview: Review;
  Label: Label;
  Repository: Repository;
  Ref: Branch;
}

export type Found = { [Type in keyof Nodes]: { type: Type; value: Nodes[Type] } }[keyof Nodes];

function lookUp(model: Model, type: string, key: string): unknown {
  const [id, number] = [nodeId(type, key), Number(key)];
  const matching = <Value>(value: Value | undefined, idOf: (value: Value) => string): Value | undefined =>
    value && idOf(value) === id ? value : undefined;
  switch (type) {
    case 'User':
    case 'Bot':
      return matching(model.people.withId(number), accountId);
    case 'Team':
      return model.canReadTeams ? [...model.people.teams.values()].find((team) => team.id === number) : undefined;
    case 'Issue':
    case 'PullRequest':
      return matching<Item>(model.items[number - 1], itemId);
    case 'IssueComment':
    case 'PullRequestReview':
      return matching(model.posts.get(number), postId);
    case 'Label':
      return [...model.labels.values()].find((label) => label.id === number);
    case 'Repository':
      return model.findRepository(key);
    case 'Ref': {
      const [repository = '', name = ''] = key.split(':refs/heads/');
      return model.findRepository(repository)?.branches.get(name);
    }
    default:
      return undefined;
  }
}

function unresolved(id: string): never {
  throw new Refusal(404, `Could not resolve to a node with the global id of '${id}'`);
}

export function findNode(model: Model, id: string): Found {
  const [type = '', key = ''] = parseNodeId(id) ?? [];
  return { type, value: lookUp(model, type, key) ?? unresolved(id) } as Found;
}

/** Refuses an id of any other type. */
export function nodeOf<Type extends keyof Nodes>(model: Model, id: string, ...types: Type[]): Nodes[Type] {
  const { type, value } = findNode(model, id);
  return types.includes(type as Type) ? (value as Nodes[Type]) : unresolved(id);
}
