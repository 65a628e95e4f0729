import { Refusal } from '../errors.ts';
import type { Level, Scope, World } from '../types.ts';

export type Permissions = Record<Scope, Level>;

const WORKFLOW: Permissions = {
  actions: 'read',
  administration: 'none',
  checks: 'write',
  contents: 'write',
  issues: 'write',
  members: 'none',
  pull_requests: 'write',
  statuses: 'write',
  workflows: 'none',
};
const BEYOND_WORKFLOWS: Scope[] = ['administration', 'members', 'workflows'];

export function permissionsIn({ token, permissions, canReadTeams }: World): Permissions {
  const members = token === 'workflow' || canReadTeams === false ? 'none' : 'read';
  const granted: Permissions = { ...WORKFLOW, members, ...permissions };
  const impossible = BEYOND_WORKFLOWS.find((scope) => token === 'workflow' && granted[scope] !== 'none');
  if (impossible) throw new Refusal(422, `A workflow's token cannot have the permission "${impossible}"`);
  return granted;
}

export function allows(granted: Permissions, level: 'read' | 'write', scope: Scope): boolean {
  return granted[scope] === 'write' || granted[scope] === level;
}

/** Any one of the scopes will do. As on GitHub, only a header says what was missing. */
export function demand(granted: Permissions, level: 'read' | 'write', ...scopes: Scope[]): void {
  if (scopes.some((scope) => allows(granted, level, scope))) return;
  const accepted = scopes.map((scope) => `${scope}=${level}`).join('; ');
  throw new Refusal(403, 'Resource not accessible by integration', { 'x-accepted-github-permissions': accepted });
}
