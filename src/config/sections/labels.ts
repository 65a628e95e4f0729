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
  branches: z
    .strictObject({
      primary: z.array(text).default([]),
      secondary: z.array(text).default([]),
      channels: z.array(text).default([]),
      ranks: z.record(z.string(), z.int().min(0)).default({}),
    })
    .prefault({}),
  reviews: z
    .strictObject({
      enabled: z.boolean().default(true),
      limit: z.int().min(1).default(15),
      idleDays: z.number().positive().default(30),
      mention: z.boolean().default(true),
      issues: z.boolean().default(false),
      optOut: z.array(optOut).default([]),
    })
    .prefault({}),
  labels: z.strictObject(forEachLabel(({ plain }) => labelName.default(plain))).prefault({}),
  labeler: z
    .array(
      z.strictObject({
        path,
        sync: z.boolean().default(true),
        heads: z.enum(['all', 'development', 'other']).default('all'),
      }),
    )
    .default([{ path: LABELER, sync: true, heads: 'all' }]),
  assistants: z.strictObject({ ignored: z.array(text).default(['nix-init']) }).prefault({}),
  stale: z
    .strictObject({
      days: z.number().positive().default(180),
      exempt: z.array(text).default([]),
      tracking: z.array(text).default(['tracking']),
    })
    .prefault({}),
  maintainersWeek: z
    .strictObject({
      enabled: z.boolean().default(true),
      days: z.number().positive().default(7),
      massRebuild: z.int().positive().default(500),
    })
    .prefault({}),
  closing: z
    .strictObject({
      landed: z.boolean().default(true),
      label: labelName.default('auto-close'),
      message: explanation.nullable().default('Thank you for writing. This kind of issue is not tracked here.'),
      reasons: z.array(z.strictObject({ label: text, message: explanation })).default([]),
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
