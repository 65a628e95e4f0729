import * as z from 'zod';
import type { Config } from '../../config/schema.ts';
import {
  downloadArtifact,
  findArtifact,
  findRuns,
  recentCommits,
  unusableArtifact,
} from '../../github/artifacts/artifacts.ts';
import type { GitHubClient } from '../../github/client/client.ts';
import { failedWith } from '../../github/client/errors.ts';
import type { PackageFacts, Person } from '../../map/types.ts';
import { parseJsonFile } from '../../support/parse-json.ts';
import { MAP_FILE } from './nixpkgs-map.ts';
import type { MapProvider, Warn } from './provided-ownership.ts';

type Settings = Config['sources']['artifact'];

export interface ArtifactPlace {
  client: GitHubClient;
  branch: string;
  commit: string;
  defaultBranch: string;
  /** The recorded login of each id, as the artifact has only ids. */
  logins(): Promise<ReadonlyMap<number, string>>;
  warn: Warn;
}

interface PublishedMap {
  commit: string;
  ids: Map<string, number[]>;
}

const COMMITS_SEARCHED = 10;
// In a pull request's run, the workflow itself may be a stranger's.
const TRUSTED_EVENTS = ['merge_group', 'push'];
const mapShape = z.record(z.string(), z.array(z.int().positive()));

async function mapAt(client: GitHubClient, settings: Settings, commit: string): Promise<PublishedMap | undefined> {
  const runs = await findRuns(client, settings.workflow, commit);
  const run = runs.find(({ succeeded, event }) => succeeded && TRUSTED_EVENTS.includes(event));
  const artifact = run && (await findArtifact(client, run.id, settings.name));
  if (!artifact) return undefined;
  const files = await downloadArtifact(client, artifact, [MAP_FILE]);
  try {
    return { commit, ids: new Map(Object.entries(parseJsonFile(MAP_FILE, files.get(MAP_FILE), mapShape))) };
  } catch (error) {
    throw unusableArtifact(settings.name, error);
  }
}

/** The base branch first, then the release branch of its version, then the default branch. */
async function findMap(settings: Settings, place: ArtifactPlace): Promise<PublishedMap | undefined> {
  const { client, branch, defaultBranch } = place;
  const version = branch.match(/-(\d\d\.\d\d)(-|$)/)?.[1];
  const others = [...(version ? [`release-${version}`] : []), defaultBranch].filter((name) => name !== branch);
  const searched = new Set<string>();
  for (const from of [place.commit, ...others]) {
    for (const commit of await recentCommits(client, from, COMMITS_SEARCHED)) {
      const map = searched.has(commit) ? undefined : await mapAt(client, settings, commit);
      if (map) return map;
      searched.add(commit);
    }
  }
  return undefined;
}

function replaced({ reason: _, ...read }: PackageFacts, listed: Person[]): PackageFacts {
  const ids = new Set(listed.map(({ id }) => id));
  const teams = read.teams.filter(({ members }) => members.every(({ id }) => ids.has(id)));
  const onlyInTeams = new Set(teams.flatMap(({ members }) => members.map(({ id }) => id)));
  for (const { id } of read.named) onlyInTeams.delete(id);
  return {
    ...read,
    maintainers: listed,
    named: listed.filter(({ id }) => !onlyInTeams.has(id)),
    teams,
    complete: true,
  };
}

/** Someone on an older map may have been removed since: they are worth a ping, but get no rights. */
function hinted(read: PackageFacts, listed: Person[]): PackageFacts {
  if (read.complete) return read;
  return { ...read, likely: listed.filter(({ id }) => !read.maintainers.some((person) => person.id === id)) };
}

/** A published map as a source. It is looked for once, and only when a package needs it. */
export function artifactProvider(settings: Settings, place: ArtifactPlace): MapProvider[] {
  if (settings.use === 'never') return [];
  let logins: ReadonlyMap<number, string> | undefined;
  let found: { map: PublishedMap | undefined } | undefined;

  async function find(): Promise<PublishedMap | undefined> {
    try {
      const map = await findMap(settings, place);
      if (!map) place.warn(`No recent run of ${settings.workflow} has the artifact "${settings.name}".`);
      return map;
    } catch (error) {
      if (!failedWith(error, 'rejected', 'not-found', 'forbidden')) throw error;
      place.warn(error.message);
      return undefined;
    }
  }

  async function improve(packages: readonly PackageFacts[]): Promise<PackageFacts[]> {
    found ??= { map: await find() };
    const { map } = found;
    if (!map) return [];
    logins ??= await place.logins();
    return packages.flatMap((facts) => {
      // A missing name may be unmaintained, or may have failed to evaluate.
      const ids = map.ids.get(facts.name);
      if (!ids) return [];
      const listed = [...new Set(ids)]
        .sort((a, b) => a - b)
        .map((id) => ({ id, login: logins?.get(id) ?? String(id) }));
      return [map.commit === place.commit ? replaced(facts, listed) : hinted(facts, listed)];
    });
  }

  return [{ use: settings.use, improve }];
}
