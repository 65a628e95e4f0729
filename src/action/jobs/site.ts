import { join } from 'node:path';
import { getInput } from '@actions/core';
import { borrowedTree } from '../../core/map/borrowed-tree.ts';
import { nixProvider } from '../../core/map/nix-provider.ts';
import { ProvidedOwnership } from '../../core/map/provided-ownership.ts';
import { openSession, type SessionOptions } from '../../core/session.ts';
import { readFromGitHub } from '../../features/site/from-github.ts';
import type { SiteInputs } from '../../features/site/gather.ts';
import { describePublished, publishSite } from '../../features/site/publish.ts';
import { FolderTree } from '../../map/folder-tree.ts';
import { fromRunner } from '../context.ts';
import { readScope } from '../inputs.ts';
import type { JobResult } from '../job.ts';
import { page, paragraph } from '../summary-page.ts';

/** A part that GitHub refuses is a warning, so that the page, which names the gap, is still deployed. */
export async function report(options: SessionOptions): Promise<JobResult> {
  const root = fromRunner('GITHUB_WORKSPACE');
  const folder = join(fromRunner('RUNNER_TEMP'), 'upkeep-report');
  const { client, config } = await openSession(options);
  const { layout } = config;
  const warnings: string[] = [];
  const borrowed = layout.borrow && borrowedTree(client, layout.borrow);
  const nix = nixProvider(config.sources.nix, { root, commit: null, warn: (message) => warnings.push(message) });
  const sources: SiteInputs = {
    title: options.repository,
    ownership: new ProvidedOwnership(new FolderTree(root), layout, { borrowed }, nix),
    layout,
    scope: readScope(),
    outdated: getInput('outdated') || undefined,
    hydra: getInput('hydra') || undefined,
    hydraUrl: getInput('hydra-url') || undefined,
    github: () => readFromGitHub(client),
  };
  const published = await publishSite(sources, folder);
  const lines = describePublished(published);
  warnings.push(...published.errors);
  const blocks = [...lines.map((line) => paragraph(line)), ...warnings.map((text) => paragraph(text, 'Note'))];
  return { lines, warnings, outputs: { report: folder }, summary: page(blocks) };
}
