export const DEFAULT_CONFIG_PATH = '.github/upkeep.yml';

export const LABELER = '.github/labeler.yml';
export const LABELER_NO_SYNC = '.github/labeler-no-sync.yml';
export const LABELER_DEVELOPMENT = '.github/labeler-development-branches.yml';

/** Worth fetching along with the configuration, before it is known which of them it names. */
export const LABELER_FILES: readonly string[] = [LABELER, LABELER_NO_SYNC, LABELER_DEVELOPMENT];

/** Looks meant as the configuration, and is not read as such. */
export function isStrayConfiguration(path: string): boolean {
  return /(^|\/)\.?upkeep(-bot)?\.(ya?ml|json|toml)$/i.test(path) && path !== DEFAULT_CONFIG_PATH;
}
