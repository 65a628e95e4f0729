import * as z from 'zod';
import { type Preset, path, text } from '../fields.ts';
import { LABELS, type LabelEntry } from '../label-catalogue.ts';
import { LABELER, LABELER_DEVELOPMENT, LABELER_NO_SYNC } from '../paths.ts';

type LabelKey = keyof typeof LABELS;

const NAME_OR_OFF = 'expected a name of up to 50 characters, or false';
const labelName = z.union([text.max(50, NAME_OR_OFF), z.literal(false)], NAME_OR_OFF);
const explanation = z.string().trim().min(1, 'expected some text').max(60_000);

const OPT_OUT = "expected a login, an account's numeric id or organization/team";
const optOut = z.union([z.int().positive(), text.regex(/^@?[\w-]+(\/[\w.-]+)?$/, OPT_OUT)], OPT_OUT);

function forEachLabel<T>(make: (entry: LabelEntry) => T): Record<LabelKey, T> {
  return Object.fromEntries(Object.entries(LABELS).map(([key, entry]) => [key, make(entry)])) as Record<LabelKey, T>;
}

export const labelFields = {
  /** The kinds of branch, by the prefix of their names. */
  branches: z
    .strictObject({
      /** The unstable branch, then the prefix of stable releases. Empty means the default branch alone. */
      primary: z.array(text).default([]),
      /** Branches that are merged into a primary one. */
      secondary: z.array(text).default([]),
      /** Branches that only a release process writes to. */
      channels: z.array(text).default([]),
      /** Among equally good bases, the lowest rank wins. Unranked primary branches have 0, secondary ones 1. */
      ranks: z.record(z.string(), z.int().min(0)).default({}),
    })
    .prefault({}),
  /** Whom upkeep pings. */
  reviews: z
    .strictObject({
      /** Ask the maintainers, teams and owners of what a pull request touches to review it. */
      enabled: z.boolean().default(true),
      /** When more than this would be pinged, nobody is. */
      limit: z.int().min(1).default(15),
      /** A pull request on which no person has acted for this long pings nobody, until one does. */
      idleDays: z.number().positive().default(30),
      /** Mention, once on each pull request, those from whom GitHub cannot request a review. */
      mention: z.boolean().default(true),
      /** Mention a package's maintainers once on a [new issue](labels.md#issues) whose title begins with its name. */
      issues: z.boolean().default(false),
      /** Never ping these: logins, numeric account ids (which survive a rename) or `organization/team`. */
      optOut: z.array(optOut).default([]),
    })
    .prefault({}),
  /** The name of each label, up to 50 characters, or `false` to switch it off. No two may share a name. */
  labels: z.strictObject(forEachLabel(({ plain }) => labelName.default(plain))).prefault({}),
  /** Files in the format of `actions/labeler`. A missing file is skipped; `[]` switches path labels off. */
  labeler: z
    .array(
      z.strictObject({
        /** Its path on the default branch. */
        path,
        /** Remove a label that upkeep set once it no longer matches. */
        sync: z.boolean().default(true),
        /** Which pull requests it is for: `all`, those from `development` branches, or the `other` ones. */
        heads: z.enum(['all', 'development', 'other']).default('all'),
      }),
    )
    .default([{ path: LABELER, sync: true, heads: 'all' }]),
  /** Which `Assisted-by:` trailers set a label. */
  assistants: z
    .strictObject({
      /** Tools whose `Assisted-by:` trailer sets no label. */
      ignored: z.array(text).default(['nix-init']),
    })
    .prefault({}),
  /** When a pull request or issue is labelled as stale. */
  stale: z
    .strictObject({
      /** Days without a person's activity before an item is stale. */
      days: z.number().positive().default(180),
      /** Labels that keep an item from going stale, besides `labels.security`. */
      exempt: z.array(text).default([]),
      /** Labels under which a cross-reference counts as activity. */
      tracking: z.array(text).default(['tracking']),
    })
    .prefault({}),
  /** The time that maintainers get to answer before any committer may go ahead. */
  maintainersWeek: z
    .strictObject({
      /** Set the two labels of the maintainers' week. */
      enabled: z.boolean().default(true),
      /** How long maintainers have, from the ping. */
      days: z.number().positive().default(7),
      /** From this many rebuilds on one kernel, a change does not time out. */
      massRebuild: z.int().positive().default(500),
    })
    .prefault({}),
  /** Which pull requests and issues upkeep closes. */
  closing: z
    .strictObject({
      /** Close a pull request whose change is already in its base. */
      landed: z.boolean().default(true),
      /** Issues with this label are explained and closed; `false` switches that off. */
      label: labelName.default('auto-close'),
      /** The explanation when no reason fits. With `null`, such an issue stays open. */
      message: explanation.nullable().default('Thank you for writing. This kind of issue is not tracked here.'),
      /** Explanations, chosen by a second label. The first that fits is used. */
      reasons: z
        .array(
          z.strictObject({
            /** The second label. */
            label: text,
            /** The comment, in Markdown. */
            message: explanation,
          }),
        )
        .default([]),
    })
    .prefault({}),
};

const PACKAGING_REQUEST = [
  'Thank you for the suggestion. Nixpkgs does not track packaging requests as issues, because a package needs ' +
    'someone who will look after it, so this one is being closed.',
  'That someone could be you: [pkgs/README.md](https://github.com/NixOS/nixpkgs/blob/master/pkgs/README.md) shows ' +
    'how to add a package, and a pull request is welcome.',
].join('\n\n');

export const labelPreset: Preset<typeof labelFields> = {
  branches: {
    primary: ['master', 'release'],
    secondary: ['staging', 'staging-nixos', 'haskell-updates', 'staging-next'],
    channels: ['nixos', 'nixpkgs'],
    ranks: { master: 0, release: 1, staging: 2, 'staging-nixos': 2, 'haskell-updates': 3, 'staging-next': 4 },
  },
  reviews: { mention: false },
  labels: forEachLabel(({ nixpkgs }) => nixpkgs),
  labeler: [
    { path: LABELER, heads: 'other' },
    { path: LABELER_NO_SYNC, heads: 'other', sync: false },
    { path: LABELER_DEVELOPMENT, heads: 'development' },
  ],
  stale: { exempt: [LABELS.security.nixpkgs], tracking: ['5.scope: tracking'] },
  maintainersWeek: { enabled: false },
  closing: {
    label: '4.workflow: auto-close',
    message: null,
    reasons: [{ label: '0.kind: packaging request', message: PACKAGING_REQUEST }],
  },
};
