import type { UpdateConfig } from '../../../config/sections/updates.ts';
import type { PackageDetails } from '../../../map/types.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Allowances {
  BROKEN: boolean;
  UNFREE: boolean;
  UNSUPPORTED_SYSTEM: boolean;
  INSECURE: boolean;
}

/** As in nixpkgs, a variable counts only when it is exactly 1. */
export function allowancesOf(config: UpdateConfig, env: Environment): Allowances {
  return {
    BROKEN: config.allowBroken || env.NIXPKGS_ALLOW_BROKEN === '1',
    UNFREE: config.allowUnfree || env.NIXPKGS_ALLOW_UNFREE === '1',
    UNSUPPORTED_SYSTEM: config.allowUnsupportedSystem || env.NIXPKGS_ALLOW_UNSUPPORTED_SYSTEM === '1',
    INSECURE: env.NIXPKGS_ALLOW_INSECURE === '1',
  };
}

function licensesIn({ licenses }: PackageDetails, list: readonly string[]): string[] {
  const listed = new Set(list.map((name) => name.toLowerCase()));
  return (licenses ?? [])
    .filter(({ name, spdxId }) => listed.has(name.toLowerCase()) || (spdxId && listed.has(spdxId.toLowerCase())))
    .map(({ name }) => name);
}

/** Why nixpkgs would refuse to evaluate the package. What is unknown refuses nothing: an update is only a proposal. */
export function refusalOf(
  details: PackageDetails,
  fullName: string | undefined,
  config: UpdateConfig,
  allowed: Allowances,
): string | undefined {
  const [blocked] = licensesIn(details, config.blocklistedLicenses);
  if (blocked) return `its licence ${blocked} is in updates.blocklistedLicenses`;
  const listed = licensesIn(details, config.allowlistedLicenses);
  const unfree = (details.licenses ?? []).filter(({ free }) => !free);
  const isListed = unfree.length > 0 && unfree.every(({ name }) => listed.includes(name));
  if (details.unfree && !allowed.UNFREE && !isListed) return 'it is unfree (see updates.allowUnfree)';
  if (details.broken && !allowed.BROKEN) return 'it is marked broken (see updates.allowBroken)';
  if (details.supported === false && !allowed.UNSUPPORTED_SYSTEM)
    return 'it is unsupported on x86_64-linux (see updates.allowUnsupportedSystem)';
  const isPermitted = allowed.INSECURE || config.permittedInsecurePackages.includes(fullName ?? '');
  if (details.knownVulnerabilities?.length && !isPermitted)
    return `it is insecure (see updates.permittedInsecurePackages, as ${fullName ?? 'name-version'})`;
  return undefined;
}
