import { join } from 'node:path';
import { getInput } from '@actions/core';
import { borrowedTree } from '../../core/map/borrowed-tree.ts';
import { nixProvider } from '../../core/map/nix-provider.ts';
import { ProvidedOwnership, type Warn } from '../../core/map/provided-ownership.ts';
import { openSession, type Session, type SessionOptions, treeAt } from '../../core/session.ts';
import { readFromGitHub } from '../../features/site/from-github.ts';
import type { SiteInputs } from '../../features/site/gather.ts';
import { describePublished, publishSite } from '../../features/site/publish.ts';
import { FolderTree } from '../../map/folder-tree.ts';
import { isNix } from '../../map/layout.ts';
import { Ownership, type Scope } from '../../map/ownership.ts';
import { UnreadableFile } from '../../map/tree.ts';
import { fromRunner } from '../context.ts';
import { readScope } from '../inputs.ts';
import type { JobResult } from '../job.ts';
import { page, paragraph } from '../summary-page.ts';

async function hasPackages(ownership: Ownership): Promise<boolean> {
  try {
    return (await ownership.names()).length > 0;
  } catch (error) {
    if (error instanceof UnreadableFile) return false;
    throw error;
  }
}

/** That of the workflow's checkout, or without one that of the default branch on GitHub. */
async function openOwnership(session: Session, scope: Scope | undefined, warn: Warn): Promise<Ownership> {
  const { client, config, repository } = session;
  const { layout } = config;
  const root = fromRunner('GITHUB_WORKSPACE');
  const borrowed = layout.borrow && borrowedTree(client, layout.borrow);
  const nix = nixProvider(config.sources.nix, { root, commit: null, warn });
  const local = new ProvidedOwnership(new FolderTree(root), layout, { borrowed }, nix);
  if (await hasPackages(local)) return local;
  if (scope === 'all' && isNix(layout))
    throw new Error('With "scope: all", run actions/checkout before the job "report": it reads the whole package set.');
  if (nix.length > 0) warn('Real Nix was not used: it needs a checkout.');
  return new Ownership(treeAt(session, repository.defaultBranch.commit), layout, { borrowed });
}

/** A part that GitHub refuses is a warning, so that the page, which names the gap, is still deployed. */
export async function report(options: SessionOptions): Promise<JobResult> {
  const folder = join(fromRunner('RUNNER_TEMP'), 'upkeep-report');
  const session = await openSession(options);
  const scope = readScope();
  const warnings: string[] = [];
  const sources: SiteInputs = {
    title: options.repository,
    ownership: await openOwnership(session, scope, (message) => warnings.push(message)),
    layout: session.config.layout,
    scope,
    outdated: getInput('outdated') || undefined,
    hydra: getInput('hydra') || undefined,
    hydraUrl: getInput('hydra-url') || undefined,
    github: () => readFromGitHub(session.client),
  };
  const published = await publishSite(sources, folder);
  const lines = describePublished(published);
  warnings.push(...published.errors);
  const blocks = [...lines.map((line) => paragraph(line)), ...warnings.map((text) => paragraph(text, 'Note'))];
  return { lines, warnings, outputs: { report: folder }, summary: page(blocks) };
}
