import * as z from 'zod';
import { glob, type Preset, pathGlob, text } from '../fields.ts';

/** How much a rule's finding weighs: a comment, a request for changes, or one that also fails the checks. */
export const checkLevel = z.enum(['off', 'note', 'warning', 'error']);

const paths = z.array(pathGlob).min(1, 'expected at least one pattern');
const count = z.int().positive();

const rebuildExemption = z
  .strictObject({
    soleFile: pathGlob.optional(),
    head: glob.optional(),
    base: glob.optional(),
    upTo: count.optional(),
    tests: z.boolean().default(false),
  })
  .refine(({ soleFile, head, base }) => soleFile ?? head ?? base, 'expected one of soleFile, head and base');

export const checkFields = {
  checks: z
    .strictObject({
      enabled: z.boolean().default(true),
      status: z.boolean().default(false),
      failJob: z.boolean().default(false),
      channelBase: checkLevel.default('error'),
      wrongBase: checkLevel.default('error'),
      rebuilds: z
        .strictObject({
          level: checkLevel.default('off'),
          mass: count.default(1000),
          possible: count.default(500),
          staging: text.default('staging'),
          testStaging: text.nullable().default(null),
          exempt: z.array(rebuildExemption).default([]),
        })
        .prefault({}),
      cherryPicks: checkLevel.default('off'),
      commits: checkLevel.default('off'),
      generated: z
        .strictObject({
          level: checkLevel.default('note'),
          firstLine: z.boolean().default(true),
          files: z.array(z.strictObject({ paths, generator: text })).default([]),
        })
        .prefault({}),
      reminders: z
        .array(z.strictObject({ paths, message: z.string().trim().min(1, 'expected some text').max(5000) }))
        .default([]),
      packages: checkLevel.default('error'),
      newPackages: z
        .strictObject({
          shard: checkLevel.default('error'),
          maintainer: checkLevel.default('off'),
          version: checkLevel.default('off'),
          unstableVersion: checkLevel.default('off'),
          fullHash: checkLevel.default('off'),
        })
        .prefault({}),
      owners: checkLevel.default('error'),
      configuration: checkLevel.default('error'),
    })
    .prefault({}),
};

const KERNEL = 'pkgs/os-specific/linux/kernel';

const DOCUMENTATION = `Thank you for working on the documentation. Please read your text once against the \
[style guide](https://github.com/NixOS/nixpkgs/blob/master/doc/styleguide.md), and build the manual to see how it renders.`;

const NEW_KERNEL = `If this adds a new major version of the Linux kernel, these steps are easy to miss:

- [ ] Let \`${KERNEL}/update.sh\` record it in \`kernels-org.json\`.
- [ ] In \`pkgs/top-level/linux-kernels.nix\`, add it to both \`kernels\` and \`vanillaPackages\`.
- [ ] Point \`linux_latest\` at it.
- [ ] Squash all of that into the commit \`linux: init at …\`.

\`doc/packages/linux.section.md\` has the details.`;

export const checkPreset: Preset<typeof checkFields> = {
  checks: {
    rebuilds: {
      level: 'warning',
      testStaging: 'staging-nixos',
      exempt: [
        { soleFile: `${KERNEL}/{xanmod-kernels.nix,kernels-org.json}`, tests: true },
        { soleFile: `${KERNEL}/common-config.nix`, base: 'staging-nixos*' },
        { head: 'wip-home-assistant', upTo: 1500 },
      ],
    },
    cherryPicks: 'error',
    commits: 'error',
    generated: {
      level: 'warning',
      files: [
        {
          paths: ['maintainers/github-teams.json'],
          generator: 'the weekly team sync (`.github/workflows/teams.yml`), from the teams on GitHub',
        },
      ],
    },
    reminders: [
      { paths: ['doc/**', 'nixos/doc/**', 'nixos/modules/**/*.md'], message: DOCUMENTATION },
      { paths: [`${KERNEL}/**`, 'pkgs/top-level/linux-kernels.nix'], message: NEW_KERNEL },
    ],
    newPackages: { maintainer: 'warning', version: 'warning', unstableVersion: 'warning', fullHash: 'warning' },
  },
};
