import type { Outlines, Participant, PullOutline } from '../../github/lists/waiting-pulls.ts';
import type { Directory } from './people.ts';
import type { Gathering, SitePackage, SitePull } from './types.ts';

type PackageAt = (path: string) => SitePackage | undefined;

/** A request to review is always a wait. Otherwise a verdict on the present head, or being the author, ends it. */
function waitingPull(pull: PullOutline, packageAt: PackageAt, directory: Directory): SitePull {
  function names(accounts: readonly (Participant | undefined)[]): string[] {
    return accounts.flatMap((account) => (account && directory.find(account)) ?? []);
  }
  const touched = [...new Set(pull.paths.flatMap((path) => packageAt(path) ?? []))];
  const done = names([pull.author, ...pull.answered]);
  const silent = touched.flatMap(({ maintainers }) => maintainers).filter((login) => !done.includes(login));
  return {
    number: pull.number,
    title: pull.title,
    url: pull.url,
    opened: new Date(pull.createdAt).toISOString().slice(0, 10),
    packages: touched.map(({ name }) => name),
    waitingOn: pull.isDraft ? [] : [...new Set([...names(pull.asked), ...silent])],
  };
}

/** Those that touch a package or wait on a maintainer. A string says why none were read. */
export function waitingPulls(
  outlines: Outlines | string,
  packageAt: PackageAt,
  directory: Directory,
): { pulls: SitePull[]; gathering: Gathering } {
  if (typeof outlines === 'string') return { pulls: [], gathering: { state: 'missing', note: outlines } };
  const { pulls, total, failure } = outlines;
  return {
    pulls: pulls
      .map((pull) => waitingPull(pull, packageAt, directory))
      .filter(({ packages, waitingOn }) => packages.length + waitingOn.length > 0),
    gathering: {
      state: failure === undefined ? 'whole' : pulls.length > 0 ? 'partial' : 'missing',
      note: `Read ${pulls.length} of ${total} open pull requests. ${failure ?? ''}`.trim(),
    },
  };
}
