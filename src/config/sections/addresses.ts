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
  /**
   * GitHub's API, for [looking up versions](version-sources.md). Unset, it follows `GITHUB_API_URL`, unless that is an
   * enterprise's.
   */
  github: address.optional(),
  /** Asked in place of gitlab.com. */
  gitlab: address.default('https://gitlab.com'),
  /** Asked in place of codeberg.org. */
  gitea: address.default('https://codeberg.org'),
  /** The npm registry. */
  npm: address.default('https://registry.npmjs.org'),
  /** PyPI. */
  pypi: address.default('https://pypi.org'),
  /** The index of crates.io. */
  crates: address.default('https://index.crates.io'),
  /** Maven Central. */
  maven: address.default('https://repo.maven.apache.org/maven2'),
  /** Repology. */
  repology: address.default('https://repology.org'),
  /** SourceForge's feeds. */
  sourceforge: address.default('https://sourceforge.net'),
  /**
   * For other GitLab, Gitea and git servers, and for download sites: from a host to the address that is asked in its
   * place.
   */
  hosts: z.record(z.string(), address).default({}),
};

export type Addresses = z.output<z.ZodObject<typeof addressFields>>;
