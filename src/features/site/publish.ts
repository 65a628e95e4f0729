import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gatherSite, type SiteInputs } from './gather.ts';
import { InputError } from './json-file.ts';
import { GENERATOR, pageOf } from './page/html.ts';
import { PART_TITLES } from './page/part-titles.ts';
import type { PartName, Site } from './types.ts';

export interface Published {
  path: string;
  packages: number;
  covers: string;
  parts: Site['parts'];
  /** What GitHub would not answer. The page says so too. */
  errors: string[];
}

/** Writes `index.html` into the folder, replacing only an earlier report. */
export async function publishSite(sources: SiteInputs, folder: string): Promise<Published> {
  const path = join(folder, 'index.html');
  if (existsSync(path) && !readFileSync(path, 'utf8').includes(GENERATOR)) {
    throw new InputError(`${path} is not an earlier report, so it is left alone. Choose another folder.`);
  }
  const { report, errors } = await gatherSite(sources);
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(draft, pageOf(report));
  renameSync(draft, path);
  return { path, packages: report.packages.length, covers: report.covers, parts: report.parts, errors };
}

export function describePublished({ path, packages, covers, parts }: Published): string[] {
  const states = { whole: '', partial: 'in part. ', missing: 'not gathered. ' };
  return [
    `Wrote ${path}, with ${packages} ${packages === 1 ? 'package' : 'packages'}.`,
    covers,
    ...Object.entries(parts)
      .filter(([, { doesNotApply }]) => !doesNotApply)
      .map(([name, { state, note }]) => `${PART_TITLES[name as PartName]}: ${states[state]}${note}`),
  ];
}
