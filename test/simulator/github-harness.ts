import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startGitHub, type World } from '../../src/simulator/github/index.ts';

export const REPO = '/repos/acme/pkgs';
export const LONG_TEXT = Array.from({ length: 30 }, (_, line) => `line ${line}\n`).join('');
export const crowd = Array.from({ length: 120 }, (_, index) => `member${index}`);

export const world: World = {
  repository: 'acme/pkgs',
  users: {
    writer: 1,
    keeper: 2,
    stranger: 3,
    'updater[bot]': 4,
    ...Object.fromEntries(crowd.map((login, index) => [login, 100 + index])),
  },
  teams: {
    writers: { access: 'maintain', members: ['writer'] },
    keepers: { access: 'triage', members: ['keeper'] },
    crowd: { access: 'read', members: crowd },
  },
  mergeQueue: false,
  branches: { main: { 'a.txt': 'a\n', 'dir/long.txt': LONG_TEXT }, stable: 'main' },
};

/** A GitHub that lasts for one test, and a plain HTTP client for it. */
export async function start(changes: Partial<World> = {}) {
  const github = await startGitHub({ ...world, ...changes });
  onTestFinished(() => github.close());

  async function rest(method: string, path: string, body?: unknown) {
    const headers = { authorization: `token ${github.token}` };
    const response = await fetch(github.url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text === '' ? undefined : JSON.parse(text) };
  }
  async function graphql(query: string, variables?: object) {
    return (await rest('POST', '/graphql', { query, variables })).body;
  }
  function inRepository(selection: string) {
    return graphql(`{ repository(owner: "acme", name: "pkgs") { ${selection} } }`);
  }
  async function repository(selection: string) {
    const { data, errors } = await inRepository(selection);
    if (errors) throw new Error(errors[0].message);
    return data.repository;
  }
  async function pull(selection: string, number = 1) {
    return (await repository(`pullRequest(number: ${number}) { ${selection} }`)).pullRequest;
  }
  async function file(expression: string) {
    const selection = '... on Blob { text isBinary isTruncated } ... on Tree { entries { name type mode } }';
    return (await repository(`object(expression: ${JSON.stringify(expression)}) { ${selection} }`)).object;
  }
  /** The refusal's message, if there is one. */
  async function land(mutation: 'merge' | 'enqueue', number: number, input: object = {}) {
    const type = mutation === 'merge' ? 'MergePullRequestInput' : 'EnqueuePullRequestInput';
    const query = `mutation($input: ${type}!) { ${mutation}PullRequest(input: $input) { clientMutationId } }`;
    const { errors } = await graphql(query, { input: { pullRequestId: (await pull('id', number)).id, ...input } });
    return errors?.[0].message;
  }
  /** Runs one mutation. `error` is the refusal's message, if there is one. */
  async function mutate(name: string, input: object, selection = 'clientMutationId') {
    const type = `${name.charAt(0).toUpperCase()}${name.slice(1)}Input`;
    const query = `mutation($input: ${type}!) { result: ${name}(input: $input) { ${selection} } }`;
    const { data, errors } = await graphql(query, { input });
    return { ...data?.result, error: errors?.[0].message };
  }
  async function timeline(types: string, selection = '', number = 1) {
    const items = `timelineItems(first: 50, itemTypes: [${types}]) { nodes { __typename ${selection} } }`;
    return (await pull(items, number)).timelineItems.nodes;
  }
  function events() {
    return github.takeEvents().map(({ name, payload }) => `${name} ${(payload as { action?: string }).action}`);
  }
  function open(files: Record<string, string | null> = { 'a.txt': 'b\n' }, by = 'stranger') {
    return github.open({ by, files });
  }
  return { github, rest, graphql, inRepository, repository, pull, file, land, mutate, timeline, events, open };
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'upkeep-simulator-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
