import type { PackageState } from '../../../facts/facts.ts';
import { code } from '../../../facts/markdown.ts';
import type { Expr } from '../../../nix/language/syntax/ast.ts';
import { NixSyntaxError, parse } from '../../../nix/language/syntax/parser.ts';
import { nodesIn } from '../../../nix/language/syntax/syntax.ts';
import type { ProposedChange } from './change.ts';
import { type Finding, findingOf, type Problem, problem } from './finding.ts';

const SHARDED = /^((?:.+\/)?by-name)\/\*\/\*$/;
const SNAPSHOT = /unstable|^\d{4}-\d\d-\d\d$/i;
const WELL_FORMED_SNAPSHOT = /^\d.*-unstable-\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;

export function newPackagesOf({ packages }: ProposedChange): PackageState[] {
  return packages.flatMap(({ before, after }) => (after && !before ? [after] : []));
}

/** By paths alone, so that it also finds a package that is too high or too deep to be read as one. */
export function shardProblems({ config, files }: ProposedChange): Problem[] {
  const roots = config.layout.packages.flatMap((pattern) => SHARDED.exec(pattern)?.[1] ?? []);
  return files.flatMap(({ path, change }) => {
    const root = roots.find((each) => path.startsWith(`${each}/`));
    if (!root || !path.endsWith('/package.nix') || change === 'modified' || change === 'deleted') return [];
    const folders = path
      .slice(root.length + 1)
      .split('/')
      .slice(0, -1);
    const name = folders.at(-1);
    // Deeper down it may be a part of another package.
    if (name === undefined || folders.length > 2) return [];
    const right = `${root}/${name.slice(0, 2).toLowerCase()}/${name}`;
    if (path === `${right}/package.nix`) return [];
    const text =
      `${code(path)} is in the wrong shard, which is the first two letters of the name in lower case. ` +
      `Please move the package to ${code(right)}.`;
    return problem(config.checks.newPackages.shard, path, text);
  });
}

function syntaxOf(text: string): Expr[] {
  try {
    return nodesIn(parse(text, 'package.nix'));
  } catch (error) {
    if (error instanceof NixSyntaxError) return [];
    throw error;
  }
}

/** Digits alone are more often a date, a build number or a Subversion revision. */
function shortHashesIn(text: string, version: string | null): string[] {
  const bindings = syntaxOf(text).flatMap((node) => ('bindings' in node ? [...node.bindings] : []));
  const revs = bindings.filter(([name]) => name === 'rev').map(([, { value }]) => value);
  const names = revs.flatMap((value) => (value.kind === 'var' ? [value.name] : []));
  const values = [...revs, ...bindings.filter(([name]) => names.includes(name)).map(([, { value }]) => value)];
  return [...new Set(values.flatMap((value) => (value.kind === 'string' ? [value.value] : [])))].filter(
    (rev) =>
      /^[0-9a-f]{6,39}$/.test(rev) &&
      (/[a-f]/.test(rev) || (rev.length === 7 && !version?.includes(rev) && !text.includes('fetchsvn'))),
  );
}

function problemsOf({ config }: ProposedChange, pkg: PackageState, text: string): Problem[] {
  const levels = config.checks.newPackages;
  const { name, version } = pkg;
  const problems: Problem[] = [];
  function say(rule: keyof typeof levels, sentence: string): void {
    problems.push(...problem(levels[rule], `${rule} ${name}`, `${code(name)} ${sentence}`));
  }
  if (pkg.complete && pkg.maintainers.length + pkg.teams.length + (pkg.logins?.length ?? 0) === 0) {
    const place = code(config.layout.maintainersAt ?? 'meta.maintainers');
    say('maintainer', `has no maintainer. Please add yourself, or someone who agrees, to ${place}.`);
  }
  if (version !== null && !/^\d/.test(version)) {
    const fix = /^v\d/i.test(version) ? `write ${code(version.slice(1))}` : 'start it with the latest release, or `0`';
    say('version', `has the version ${code(version)}, but a version must start with a digit. Please ${fix}.`);
  }
  if (version !== null && SNAPSHOT.test(version) && !WELL_FORMED_SNAPSHOT.test(version)) {
    const example = code(`0-unstable-${/\d{4}-\d\d-\d\d/.exec(version)?.[0] ?? 'YYYY-MM-DD'}`);
    say(
      'unstableVersion',
      `has the version ${code(version)}. Please write a snapshot's version as \`<latest release>-unstable-YYYY-MM-DD\`, ` +
        `with the date of the commit: ${example} if there is no release yet.`,
    );
  }
  for (const rev of shortHashesIn(text, version)) {
    say(
      'fullHash',
      `has the short commit hash ${code(rev)} as its \`rev\`, which can become ambiguous. Please give the full hash of 40 characters.`,
    );
  }
  return problems;
}

/** `texts` holds the Nix file of each new package, by folder. */
export function newPackagesFinding(change: ProposedChange, texts: ReadonlyMap<string, string>): Finding | undefined {
  return findingOf('A new package needs a change', [
    ...shardProblems(change),
    ...newPackagesOf(change).flatMap((pkg) => problemsOf(change, pkg, texts.get(pkg.folder) ?? '')),
  ]);
}
