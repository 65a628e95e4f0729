import type { RosterConfig } from '../../config/sections/roster.ts';

// What `init` writes and `doctor` looks for.

export const WORKFLOW_FOLDER = '.github/workflows';
/** The branch on which a pushed copy of upkeep keeps its built Action. */
export const BUNDLE_REF = 'bundle';
export const PLACEHOLDER_ACTION: string = `OWNER/upkeep@${BUNDLE_REF}`;
export const USE_THE_BUNDLE: string = `Use the ref @${BUNDLE_REF}, which the workflow Bundle publishes in your copy of upkeep.`;
export const USUAL_LENDER = 'NixOS/nixpkgs';
export const NIX_INSTALLER = 'cachix/install-nix-action';
/** That installer stores the workflow's token where update scripts could read it. */
export const FORGET_TOKEN = 'sudo sed -i /access-tokens/d /etc/nix/nix.conf';
export const BACKPORT_ACTION = 'korthout/backport-action';
export const RELAY_NAME = 'upkeep review relay';
export const WATCH_INPUT = 'watch-minutes';
export const WORKFLOW_ACCOUNT = 'github-actions[bot]';

/** The repository variable that ends the dry run of all workflows at once. */
export const LIVE_VARIABLE = 'UPKEEP_LIVE';
export const APP_ID_VARIABLE = 'UPKEEP_CLIENT_ID';
export const APP_KEY_SECRET = 'UPKEEP_PRIVATE_KEY';

export type Permissions = Record<string, [level: 'read' | 'write', purpose: string]>;

export const TEND_PERMISSIONS: Permissions = {
  contents: ['write', 'merge'],
  'pull-requests': ['write', 'label, request reviews, reply'],
  issues: ['write', 'react, create labels, look after issues'],
  statuses: ['write', 'report checks, remember what was read'],
  checks: ['read', 'wait for CI'],
  actions: ['read', 'tell which workflow a check belongs to'],
};

export const UPDATE_PERMISSIONS: Permissions = {
  ...TEND_PERMISSIONS,
  contents: ['write', 'push update branches'],
  'pull-requests': ['write', 'open, label, request reviews'],
  issues: ['write', 'keep the dashboard, create labels'],
};

export const PREPARE_PERMISSIONS: Permissions = {
  contents: ['read', 'check out, look up releases'],
  'pull-requests': ['read', 'pass over what is proposed or declined'],
  issues: ['read', 'start where the dashboard says'],
  statuses: ['read', 'see rebuild counts'],
};

export const READ_TEAMS: Permissions = { members: ['read', 'list teams; remove outside an organization'] };

const SYNC_PERMISSIONS: Permissions = {
  ...READ_TEAMS,
  administration: ['read', 'list the teams with access'],
  contents: ['write', 'push the synced teams'],
  'pull-requests': ['write', 'propose them'],
};

/** Only for the parts that are switched on. */
export function rosterPermissions(roster: RosterConfig | undefined): Permissions {
  return {
    ...(roster?.sync.enabled && SYNC_PERMISSIONS),
    ...(roster?.invitations.enabled && { members: ['write', 'invite maintainers'] }),
    issues: ['write', 'keep the report'],
  };
}

export const BACKPORT_PERMISSIONS: Permissions = {
  contents: ['write', 'push the backport branch'],
  'pull-requests': ['write', 'open its pull request'],
};
