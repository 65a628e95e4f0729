import * as z from 'zod';

const address = z
  .string()
  .trim()
  .regex(/^https?:\/\/[^\s@?#/][^\s@?#]*$/, {
    error: 'expected an http:// or https:// address with no user, query or fragment',
    abort: true,
  })
  .refine(URL.canParse, 'expected a valid address');

/** The base address of each version source, for the configuration. */
export const addressFields = {
  /** Unset, it is the API that upkeep itself runs against, unless that is an enterprise's. */
  github: address.optional(),
  gitlab: address.default('https://gitlab.com'),
  gitea: address.default('https://codeberg.org'),
  npm: address.default('https://registry.npmjs.org'),
  pypi: address.default('https://pypi.org'),
  crates: address.default('https://index.crates.io'),
  maven: address.default('https://repo.maven.apache.org/maven2'),
  repology: address.default('https://repology.org'),
  sourceforge: address.default('https://sourceforge.net'),
  /** Where to ask in place of `https://<host>`, for other GitLab, Gitea and git servers, and for index pages. */
  hosts: z.record(z.string(), address).default({}),
};

export type Addresses = z.output<z.ZodObject<typeof addressFields>>;
