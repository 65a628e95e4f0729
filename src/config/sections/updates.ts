import * as z from 'zod';
import { glob, isRegex, type Preset, path, pathGlob, text } from '../fields.ts';
import { addressFields } from './addresses.ts';

const days = z.number().min(0);
const prefix = z.string().regex(/^[a-z]+:\/\/\S*$/, 'expected the start of an address, such as https://example.org/');

const variable = z.string().regex(/^[A-Za-z_]\w*$/, 'expected the name of an environment variable');

const packageRule = z.strictObject({
  match: glob,
  ignore: z.boolean().optional(),
  // As a number, YAML would read 3.10 as 3.1.
  pin: z
    .string('expected a series in quotes, such as "3.10"')
    .regex(/^\d+(\.\d+)*$/, 'expected a series such as "3" or "3.10"')
    .optional(),
  minimumAgeDays: days.optional(),
  tagPattern: text
    .refine((pattern) => isRegex(pattern) && /\((?!\?[:=!]|\?<[=!])/.test(pattern), {
      error: "expected a regular expression with the version in a group, such as 'cli-v(.+)'",
    })
    .optional(),
  ignoreVersions: z.array(z.string('expected a version or a pattern in quotes, such as "2.*"').pipe(glob)).optional(),
  oddMinorsUnstable: z.boolean().optional(),
  prereleases: z.boolean().optional(),
  branch: text.optional(),
  snapshotDays: days.optional(),
  repology: text.optional(),
});

const generator = z
  .strictObject({
    match: glob,
    tool: z.enum(['node2nix', 'yarn2nix', 'bower2nix', 'mvn2nix', 'xorg']).optional(),
    command: z.array(z.string()).min(1, 'expected a program and its arguments').optional(),
    args: z.array(z.string()).default([]),
    directory: path.optional(),
    stdout: path.optional(),
    outputs: z.array(pathGlob).default([]),
  })
  .refine(({ tool, command }) => Boolean(tool) !== Boolean(command), 'expected either a tool or a command');

export const updateFields = {
  updates: z
    .strictObject({
      packages: z.array(packageRule).default([]),
      minimumAgeDays: days.default(0),
      snapshotDays: days.default(30),
      allowBroken: z.boolean().default(false),
      allowUnfree: z.boolean().default(false),
      allowUnsupportedSystem: z.boolean().default(false),
      permittedInsecurePackages: z.array(text).default([]),
      allowlistedLicenses: z.array(text).default([]),
      blocklistedLicenses: z.array(text).default([]),
      repology: z.boolean().default(false),
      addresses: z.strictObject(addressFields).prefault({}),
      mirrors: z.record(prefix, prefix).default({}),
      hashAttributes: z.array(text).default([]),
      scripts: z.boolean().default(true),
      shell: z.boolean().default(true),
      generators: z.array(generator).default([]),
      verify: z.enum(['none', 'build', 'tests']).default('none'),
      environment: z.array(variable).default([]),
      workers: z.int().min(1).max(64).default(4),
      timeoutMinutes: z.number().positive().max(1440).default(30),
    })
    .prefault({}),
};

export type UpdateConfig = z.output<typeof updateFields.updates>;

export const updatePreset: Preset<typeof updateFields> = {};
