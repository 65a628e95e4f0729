import * as z from 'zod';
import { glob, login, type Preset, teamSlug, text } from '../fields.ts';

const team = teamSlug.nullable().default(null);

// "/merge" as the prefix would make the command "/merge merge".
const command = text.refine(
  (prefix) => !/(^|[\s/!])merge$/i.test(prefix),
  'expected only what comes before "merge", such as "/" or "@some-bot"',
);

const day = z.iso.date('expected a day such as 2026-11-01');
const freeze = z
  .strictObject({
    /** The first day, in UTC. */
    from: day,
    /** The last day. */
    until: day,
    /** Patterns of base branches. `[]` means all. */
    branches: z.array(glob).default([]),
    /** From this many rebuilds on, a change waits. Without `comparison.workflow`, only versions are judged. */
    massRebuild: z.int().positive().default(500),
  })
  .refine(({ from, until }) => from <= until, { error: 'expected a day on or after "from"', path: ['until'] });

const sensitiveChange = z.enum(['unfree', 'broken', 'vulnerabilities', 'maintainers']);

export const mergeFields = {
  /**
   * What comes before `merge`, `hold` and the other words. A space follows a final letter or digit: `"@some-bot"` gives
   * `@some-bot merge`.
   */
  command: command.default('/'),
  /** The organisation's teams that give rights. */
  teams: z
    .strictObject({
      /** Slug of the team whose members count as committers. With `null`, everyone with write access does. */
      committers: team,
      /** Slug of a team that a maintainer must also be in to merge. */
      maintainers: team,
    })
    .prefault({}),
  /** Who may merge what, and when. */
  merge: z
    .strictObject({
      /** With `false`, new commands are ignored and waiting ones end. */
      enabled: z.boolean().default(true),
      /**
       * Patterns of base branches that maintainers may merge into. `[]` means the default branch only. `*` stops at a
       * slash; `**` does not.
       */
      branches: z.array(glob).default([]),
      /** Accounts whose pull requests need no committer's approval. A maintainer still gives the command. */
      trustedAuthors: z
        .array(
          z.strictObject({
            /** The account's login. Write an app as `name[bot]`. */
            login,
            /**
             * The numeric account id. When set, it decides in place of the login, which can pass to someone else after
             * a rename.
             */
            id: z.int().positive().optional(),
            /** Trust only head branches that match this pattern and are in this repository, not a fork. */
            branch: glob.optional(),
          }),
        )
        .default([]),
      /** Trust upkeep's own pull requests from `upkeep/update/*` branches of this repository. */
      trustOwnUpdates: z.boolean().default(true),
      /**
       * Whose updates merge on a maintainer's approval, with no command: `own` (upkeep's), `trusted` (every trusted
       * author's) or `off`.
       */
      approvedUpdates: z.enum(['off', 'own', 'trusted']).default('own'),
      /** Anyone in the maintainer list may merge a trusted author's update of a package that has no maintainers. */
      orphanUpdates: z.boolean().default(false),
      /** A change to several packages merges when [each has a maintainer who agrees](merging.md#joint-consent). */
      jointConsent: z.boolean().default(false),
      /**
       * [A second maintainer's approval](merging.md#peers) stands for a committer's, except for sensitive changes and
       * links.
       */
      peerApproval: z.boolean().default(false),
      /**
       * Approvals, and trust in the author, [outlast a push that leaves the change as it
       * was](merging.md#kept-approvals), such as "Update branch".
       */
      keepApprovals: z.boolean().default(false),
      /** A merge waits while the pull request has one of these labels. Letter case is ignored. */
      blockingLabels: z.array(text).default([]),
      /** A request for changes by a maintainer of a changed package blocks, as a committer's does. */
      maintainersCanBlock: z.boolean().default(true),
      /** The most rebuilds, on any one kernel, that a maintainer may merge. Needs `comparison.workflow`. */
      maxRebuilds: z.int().nonnegative().nullable().default(null),
      /** Changes that need a committer's approval, whoever opened the pull request. */
      needsApproval: z.array(sensitiveChange).default(sensitiveChange.options),
      /** Feature freezes. */
      freezes: z.array(freeze).default([]),
      /** Labels by which a committer lets a security fix pass a freeze. */
      securityLabels: z.array(text).default(['security']),
      /**
       * Set it if upkeep's App may bypass the branch's rules. upkeep then does not wait for the approvals, resolved
       * conversations or up-to-date branch that they ask for. It still waits for their checks.
       */
      bypassesBranchRules: z.boolean().default(false),
      /**
       * Hand the wait for checks to GitHub's auto-merge. Read [what that gives up](../security.md#what-is-not-promised)
       * first.
       */
      autoMerge: z.boolean().default(false),
      /**
       * `merge`, `squash` or `rebase`; `auto` picks one that the repository allows. A merge queue uses its own method.
       */
      method: z.enum(['auto', 'merge', 'squash', 'rebase']).default('auto'),
      /** The CI results that a merge waits for. */
      checks: z
        .strictObject({
          /**
           * Names of the statuses and check runs to wait for; others then do not count, unless the branch rules require
           * them. A name with `*` is a pattern, which at least one check must match. With `[]`, all reported checks
           * count.
           */
          required: z.array(text).default([]),
          /**
           * Patterns of check names that do not count, unless `required` or the branch rules have the exact name. A run
           * without jobs goes by its workflow's name.
           */
          ignored: z.array(glob).default([]),
          /**
           * For a repository without CI: merge although no check has succeeded. Running and failed checks still count.
           */
          allowNone: z.boolean().default(false),
          /** How long a command waits, counted from the end of its delay or of a freeze. */
          timeoutHours: z.number().positive().default(72),
        })
        .prefault({}),
    })
    .prefault({}),
};

const DEVELOPMENT = '{master,release,staging,staging-next,staging-nixos,haskell-updates}';
const VERSION = '{[0-9][0-9].[0-9][0-9],unstable}';

export const mergePreset: Preset<typeof mergeFields> = {
  command: '@NixOS/nixpkgs-merge-bot',
  teams: { committers: 'nixpkgs-committers', maintainers: 'nixpkgs-maintainers' },
  merge: {
    branches: [DEVELOPMENT, `${DEVELOPMENT}-${VERSION}`, `${DEVELOPMENT}-${VERSION}-*`],
    trustedAuthors: [{ login: 'r-ryantm' }, { login: 'nixpkgs-ci[bot]', branch: 'backport-*' }],
    trustOwnUpdates: false,
    approvedUpdates: 'off',
    maintainersCanBlock: false,
    needsApproval: [],
    securityLabels: ['1.severity: security'],
    checks: { required: ['no PR failures'] },
  },
};
