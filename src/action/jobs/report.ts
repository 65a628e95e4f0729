import { join } from 'node:path';
import { getInput } from '@actions/core';
import { openSession, type SessionOptions } from '../../jobs/session.ts';
import { FolderTree } from '../../ownership/folder-tree.ts';
import { readFromGitHub } from '../../report/from-github.ts';
import type { ReportSources } from '../../report/gather.ts';
import { describePublished, publishReport } from '../../report/publish.ts';
import { borrowedTree } from '../../sources/borrowed-tree.ts';
import { nixSource } from '../../sources/nix-source.ts';
import { SourcedOwnership } from '../../sources/sourced-ownership.ts';
import { fromRunner } from '../context.ts';
import type { JobResult } from '../jobs.ts';
import { page, paragraph } from '../summary-page.ts';

/** A part that GitHub refuses is a warning, so that the page, which names the gap, is still deployed. */
export async function report(options: SessionOptions): Promise<JobResult> {
  const root = fromRunner('GITHUB_WORKSPACE');
  const folder = join(fromRunner('RUNNER_TEMP'), 'upkeep-report');
  const { client, config } = await openSession(options);
  const { layout } = config;
  const warnings: string[] = [];
  const borrowed = layout.borrow && borrowedTree(client, layout.borrow);
  const nix = nixSource(config.sources.nix, { root, commit: null, warn: (message) => warnings.push(message) });
  const sources: ReportSources = {
    title: options.repository,
    ownership: new SourcedOwnership(new FolderTree(root), layout, { borrowed }, nix),
    layout,
    outdated: getInput('outdated') || undefined,
    hydra: getInput('hydra') || undefined,
    hydraUrl: getInput('hydra-url') || undefined,
    github: () => readFromGitHub(client),
  };
  const published = await publishReport(sources, folder);
  const lines = describePublished(published);
  warnings.push(...published.errors);
  const blocks = [...lines.map((line) => paragraph(line)), ...warnings.map((text) => paragraph(text, 'Note'))];
  return { lines, warnings, outputs: { report: folder }, summary: page(blocks) };
}
