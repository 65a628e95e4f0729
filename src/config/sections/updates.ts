import * as z from 'zod';
import { glob, isRegex, type Preset, path, pathGlob, text } from '../fields.ts';
import { addressFields } from './addresses.ts';

const days = z.number().min(0);
const prefix = z.string().regex(/^[a-z]+:\/\/\S*$/, 'expected the start of an address, such as https://example.org/');

const variable = z.string().regex(/^[A-Za-z_]\w*$/, 'expected the name of an environment variable');

const packageRule = z.strictObject({
  /** A name, or a pattern of names. */
  match: glob,
  /** Never update it. */
  ignore: z.boolean().optional(),
  // As a number, YAML would read 3.10 as 3.1.
  /** Stay in this series, in quotes: `"3.10"` allows 3.10.7 but not 3.11. It replaces a pin in the name. */
  pin: z
    .string('expected a series in quotes, such as "3.10"')
    .regex(/^\d+(\.\d+)*$/, 'expected a series such as "3" or "3.10"')
    .optional(),
  /** In place of `updates.minimumAgeDays`. */
  minimumAgeDays: days.optional(),
  /**
   * A regular expression for the start of its tags, whose groups, joined by dots, are the version: `'cli-v(.+)'`.
   * Needed only where [today's tag](version-sources.md#tags) does not tell.
   */
  tagPattern: text
    .refine((pattern) => isRegex(pattern) && /\((?!\?[:=!]|\?<[=!])/.test(pattern), {
      error: "expected a regular expression with the version in a group, such as 'cli-v(.+)'",
    })
    .optional(),
  /** Versions to hold, or patterns of them, in quotes: `["9.9.9", "2.*"]`. */
  ignoreVersions: z.array(z.string('expected a version or a pattern in quotes, such as "2.*"').pipe(glob)).optional(),
  /** Hold versions whose second number is odd, such as 4.13.0. */
  oddMinorsUnstable: z.boolean().optional(),
  /** Take prereleases like any other release. */
  prereleases: z.boolean().optional(),
  /** The branch that a snapshot follows, if not the default one. */
  branch: text.optional(),
  /** In place of `updates.snapshotDays`. */
  snapshotDays: days.optional(),
  /** Look it up as this Repology project, whatever its fetcher is. */
  repology: text.optional(),
});

const generator = z
  .strictObject({
    /** A name, or a pattern of names. */
    match: glob,
    /** One of the [known tools](updates.md#generators). */
    tool: z.enum(['node2nix', 'yarn2nix', 'bower2nix', 'mvn2nix', 'xorg']).optional(),
    /** In place of `tool`: a program and its arguments. No shell reads them. */
    command: z.array(z.string()).min(1, 'expected a program and its arguments').optional(),
    /** Added to the command. */
    args: z.array(z.string()).default([]),
    /** Where it runs and may write, if not the package's folder. */
    directory: path.optional(),
    /** The file in that folder that takes what it prints. */
    stdout: path.optional(),
    /** Patterns of further files that it may write, from the root. */
    outputs: z.array(pathGlob).default([]),
  })
  .refine(({ tool, command }) => Boolean(tool) !== Boolean(command), 'expected either a tool or a command');

export const updateFields = {
  /** Which packages are updated, and how. */
  updates: z
    .strictObject({
      /** Rules for single packages. Where several match, the later wins, key by key. */
      packages: z.array(packageRule).default([]),
      /** Leave a release alone until it is this old. */
      minimumAgeDays: days.default(0),
      /**
       * A run over all packages proposes at most one [snapshot](update-pull-requests.md#snapshots) of a package in this
       * many days.
       */
      snapshotDays: days.default(30),
      /** Update packages marked broken. Also `NIXPKGS_ALLOW_BROKEN=1`. */
      allowBroken: z.boolean().default(false),
      /** Update unfree packages. Also `NIXPKGS_ALLOW_UNFREE=1`. */
      allowUnfree: z.boolean().default(false),
      /** Update packages that do not run on `x86_64-linux`. Also `NIXPKGS_ALLOW_UNSUPPORTED_SYSTEM=1`. */
      allowUnsupportedSystem: z.boolean().default(false),
      /**
       * Insecure packages to update, as `name-version` with today's version. `NIXPKGS_ALLOW_INSECURE=1` permits all.
       */
      permittedInsecurePackages: z.array(text).default([]),
      /**
       * Unfree licences to allow, by SPDX id or name in `lib.licenses`. Every unfree licence of a package must be
       * listed.
       */
      allowlistedLicenses: z.array(text).default([]),
      /** Skip packages with any of these licences, free or not. It wins over every allowance. */
      blocklistedLicenses: z.array(text).default([]),
      /** Ask Repology, by `pname`, about packages whose address is on no known forge or registry. */
      repology: z.boolean().default(false),
      /** Where versions are looked up. */
      addresses: z.strictObject(addressFields).prefault({}),
      /**
       * Where upkeep reads index pages and downloads sources: from the start of an address, even just `https://` or
       * `mirror://gnu/`, to its replacement. The package keeps its own address.
       */
      mirrors: z.record(prefix, prefix).default({}),
      /** More attributes that hold a hash of dependencies, which Nix always refreshes. */
      hashAttributes: z.array(text).default([]),
      /** Run `passthru.updateScript`. When off, packages that need theirs are skipped. */
      scripts: z.boolean().default(true),
      /** Run scripts and generators in the repository's `shell.nix`, if there is one and Nix is installed. */
      shell: z.boolean().default(true),
      /** [Programs that write generated files](updates.md#generators). All that match run, in order. */
      generators: z.array(generator).default([]),
      /** `build` builds the package first, and `tests` also its `passthru.tests`. */
      verify: z.enum(['none', 'build', 'tests']).default('none'),
      /** More variables that scripts and generators may see. One that holds the GitHub token is never passed. */
      environment: z.array(variable).default([]),
      /** How many updates are made at once. */
      workers: z.int().min(1).max(64).default(4),
      /** The limit for each script, generator, download and run of Nix. */
      timeoutMinutes: z.number().positive().max(1440).default(30),
    })
    .prefault({}),
};

export type UpdateConfig = z.output<typeof updateFields.updates>;

export const updatePreset: Preset<typeof updateFields> = {};
