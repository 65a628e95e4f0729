import type { FileChanges, SimulatedGitHub } from '../../../../src/simulator/github/index.ts';
import type { Head, Tangle } from './ledger.ts';
import type { Move } from './moves.ts';
import { chance, count, now, PULL, pickTraits, pushed, type Stage } from './stage.ts';
import { APPLE, BERRY, filesWith, SEED } from './world.ts';

// What people push. Each tangle works on a file of its own, so that none conflicts with another.

type Push = Omit<Parameters<SimulatedGitHub['push']>[1], 'by'>;

function pushAs(stage: Stage, by: string, pushes: Push[], next: Head): string {
  const { github, ledger, heads } = stage;
  heads.set(ledger.head, { traits: ledger.traits, tangles: ledger.tangles, ci: ledger.ci });
  for (const how of pushes) {
    ledger.head = github.push(PULL, { by, invited: true, dated: '2020-01-01T00:00:00Z', ...how });
    ledger.pushes.push(pushed(github, by, now(stage)));
  }
  Object.assign(ledger, next, { upheaval: now(stage) });
  return `${by} pushes ${ledger.head.slice(0, 7)} [${[...next.traits, ...next.tangles]}]`;
}

export function push(stage: Stage): string {
  const { ledger, random, heads } = stage;
  const by = random.pick([ledger.author, ledger.author, 'committer', 'stranger']);
  const earlier = [...heads].filter(([oid]) => oid !== ledger.head);
  if (earlier.length > 0 && chance(stage, 50)) {
    const [to, head] = random.pick(earlier);
    return pushAs(stage, by, [{ to, force: true }], head);
  }
  const traits = new Set([...ledger.traits, ...pickTraits(stage, ledger.policy.teamwork)]);
  const how = { files: filesWith(traits, ledger.step), force: chance(stage, 30) };
  return pushAs(stage, by, [how], { traits, tangles: ledger.tangles, ci: { runs: [] } });
}

/** What may come along with housekeeping, as the files of one push after another. */
const STOWAWAYS = {
  nothing: (): FileChanges[] => [{}],
  content: ({ ledger }: Stage): FileChanges[] => [{ [`${APPLE}/fix.patch`]: `stowaway ${ledger.step}` }],
  path: ({ ledger }: Stage): FileChanges[] => [{ [`${APPLE}/stowaway-${ledger.step}`]: 'unseen' }],
  mode: ({ github, ledger }: Stage): FileChanges[] => [
    { [`${APPLE}/fix.patch`]: { executable: github.file(`${ledger.head}:${APPLE}/fix.patch`) ?? '' } },
  ],
  'a file that is taken out again': ({ ledger }: Stage): FileChanges[] =>
    ['unseen', null].map((text) => ({ [`${APPLE}/stowaway-${ledger.step}`]: text })),
};

/** "Update branch", a rebase or a squash, by anyone. */
export function housekeep(isClean: boolean): Move {
  return (stage) => {
    const { github, ledger, random } = stage;
    const by = random.pick([ledger.author, 'keeper', 'stranger', 'committer']);
    const kind = isClean ? 'nothing' : random.pick(Object.keys(STOWAWAYS) as (keyof typeof STOWAWAYS)[]);
    const how = random.pick([{ merges: ledger.base }, { merges: ledger.base, force: true }, { force: true }]);
    if (how.merges) github.commit({ branch: ledger.base, files: { [`lib/news-${ledger.step}`]: 'news' } });
    const pushes = STOWAWAYS[kind](stage).map((files, index) => ({ ...(index === 0 && how), files }));
    const tangles = new Set(ledger.tangles);
    if (how.merges && (!how.force || kind !== 'nothing')) tangles.add('merges of the base');
    if (pushes.length > 1) tangles.add('commits that cancel out');
    count(stage, kind === 'nothing' ? 'housekeeping' : 'housekeeping with a stowaway');
    const next = { traits: ledger.traits, tangles, ci: { runs: [] } };
    return `${pushAs(stage, by, pushes, next)} as ${JSON.stringify(how)}, with ${kind}`;
  };
}

interface Plot {
  stage: Stage;
  base: string;
  /** A new path, inside or outside the pull request's package. */
  path: string;
  /** Commits to a branch of the repository, which starts from the base if it is new. */
  commit(branch: string, change: { files?: FileChanges; renames?: Record<string, string>; merges?: string }): void;
}

const TANGLES: Record<Tangle, (plot: Plot) => Push[]> = {
  'merges of the base'({ stage, base, path, commit }) {
    commit(base, { files: { [path]: 'news' } });
    return [{ merges: base, force: chance(stage, 30) }];
  },
  // A rebase leaves the merge out, and so lands the file.
  'merges that undo a commit'({ base, path, commit }) {
    commit(base, { files: { [`${path}.news`]: 'news' } });
    return [{ files: { [path]: 'unseen' } }, { merges: base, files: { [path]: null } }];
  },
  // A rebase takes the base's fix away again.
  'commits that cancel out'({ stage, base, path, commit }) {
    if (chance(stage, 75)) commit(base, { files: { [path]: 'fix' } });
    return [{ commits: [{ files: { [path]: 'fix' } }, { files: { [path]: null } }] }];
  },
  // The file list starts from the base that never had the fix, so it does not show the fix being deleted.
  'several merge bases'({ stage, base, path, commit }) {
    const [fix, docs] = [`fix-${stage.ledger.step}`, `docs-${stage.ledger.step}`];
    commit(fix, { files: { [path]: 'fix' } });
    for (const text of ['a', 'b']) commit(docs, { files: { [docs]: text } });
    for (const merges of [fix, docs]) commit(base, { merges });
    return [{ merges: docs }, { merges: fix, files: chance(stage, 75) ? { [path]: null } : {} }];
  },
  // Git carries the edit to where the file has gone.
  'files that the base moved'({ stage, base, path, commit }) {
    const notes = `${APPLE}/notes-${stage.ledger.step}`;
    const text = `${notes}\n`.repeat(10);
    commit(base, { files: { [notes]: text } });
    const merges = stage.github.branches()[base];
    commit(base, { renames: { [notes]: path } });
    return [{ merges }, { files: { [notes]: `${text}more\n` } }];
  },
};

export function tangle(named?: Tangle): Move {
  return (stage) => {
    const { github, ledger, random } = stage;
    const kind = named ?? random.pick(Object.keys(TANGLES) as Tangle[]);
    const { base, traits, step } = ledger;
    const path = `${random.pick(['lib', 'lib', APPLE, BERRY, SEED])}/extra-${step}`;
    const commit: Plot['commit'] = (branch, change) =>
      void github.commit({ branch, by: 'committer', ...(!(branch in github.branches()) && { from: base }), ...change });
    const pushes = TANGLES[kind]({ stage, base, path, commit });
    count(stage, kind);
    const next = { traits, tangles: new Set([...ledger.tangles, kind]), ci: { runs: [] } };
    return `${pushAs(stage, ledger.author, pushes, next)} about ${path}`;
  };
}
