import { code } from '../../../facts/markdown.ts';
import { saysGenerated } from '../../../support/generated-files.ts';
import type { ProposedChange } from './change.ts';
import { atMost, type Finding, findingOf, type Problem, problem } from './finding.ts';
import { pathsMatching } from './paths.ts';

const MOST_FILES_READ = 100;
/** Patches quote the headers of other files, and nobody writes a lock file by hand. */
const NEVER_FLAGGED = /\.(patch|diff|lock)$|-lock\.(json|yaml)$|(^|\/)deps\.json$/;
const FIX = 'A hand edit is lost the next time that runs, so please change its input and regenerate the file instead.';

export function generatedByPath({ config, paths }: Pick<ProposedChange, 'config' | 'paths'>): Map<string, string> {
  return new Map(
    config.checks.generated.files.flatMap(({ paths: globs, generator }) =>
      pathsMatching(paths, globs).map((path) => [path, generator] as const),
    ),
  );
}

/** The edited files whose first line on the base is worth reading. Trusted update bots run the generators. */
export function mayBeGenerated(change: Pick<ProposedChange, 'config' | 'paths' | 'files' | 'author'>): string[] {
  const { config, files, author } = change;
  const isTrusted = config.merge.trustedAuthors.some(
    ({ login }) => login.toLowerCase() === author?.login.toLowerCase(),
  );
  if (!config.checks.generated.firstLine || isTrusted) return [];
  const listed = generatedByPath(change);
  return files
    .filter(({ path, change: kind }) => kind === 'modified' && !NEVER_FLAGGED.test(path) && !listed.has(path))
    .map(({ path }) => path)
    .slice(0, MOST_FILES_READ);
}

function isPartOfUpdate({ packages }: ProposedChange, path: string): boolean {
  return packages.some(
    ({ folder, before, after }) => path.startsWith(`${folder}/`) && before?.version !== after?.version,
  );
}

function byFirstLine(change: ProposedChange, path: string, text: string): Problem[] {
  if (!saysGenerated(text)) return [];
  const { level } = change.config.checks.generated;
  const cause = `${code(path)} is generated, going by its first line: ${code(/\S.*/.exec(text)?.[0] ?? '')}.`;
  // A new version is the usual reason to run a generator.
  if (isPartOfUpdate(change, path)) {
    return problem(atMost(level, 'note'), path, `${cause} Please make sure it was regenerated, not edited by hand.`);
  }
  return problem(level, path, `${cause} ${FIX} If you did regenerate it, say so here.`);
}

/** `texts` are files as the base has them, so that removing the first line hides nothing. */
export function generatedFinding(change: ProposedChange, texts: ReadonlyMap<string, string>): Finding | undefined {
  const { level } = change.config.checks.generated;
  return findingOf('This edits generated files', [
    ...[...generatedByPath(change)].flatMap(([path, generator]) =>
      problem(level, path, `${code(path)} is generated: it is written by ${generator}. ${FIX}`),
    ),
    ...[...texts].flatMap(([path, text]) => byFirstLine(change, path, text)),
  ]);
}
