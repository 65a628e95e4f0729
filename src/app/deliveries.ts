import * as z from 'zod';
import type { Installed } from '../github/client/app-access.ts';
import { type Target, targetOf } from '../jobs/events.ts';
import manifest from './manifest.json' with { type: 'json' };

export type Errand = { installation: number } | { repository: Installed; target: Target; isUrgent: boolean };

/** Every App gets these without asking. */
const INSTALLATION_EVENTS = ['installation', 'installation_repositories'];

/** Those that can bring a command. */
const SPEECH = ['issue_comment', 'pull_request_review'];

const identified = z.object({ id: z.number().int().positive() });
const installed = z.object({ installation: identified });
const located = installed.extend({
  repository: identified.extend({ full_name: z.string().regex(/^[\w.-]+\/[\w.-]+$/) }),
});

/** All that is kept of a delivery. Undefined for one that calls for nothing. */
export function errandOf(name: string, payload: unknown, botLogin: string): Errand | undefined {
  if (INSTALLATION_EVENTS.includes(name)) {
    const id = installed.safeParse(payload).data?.installation.id;
    return id === undefined ? undefined : { installation: id };
  }
  const place = located.safeParse(payload).data;
  const target = manifest.default_events.includes(name) ? targetOf(name, payload) : undefined;
  if (!place || !target) return undefined;
  // Dropped here, an echo costs no request, and cannot stand in for the rest of its burst.
  if (target.kind === 'pull' && target.echoOf === botLogin) return undefined;
  const { installation, repository } = place;
  return {
    repository: { installation: installation.id, id: repository.id, name: repository.full_name },
    target,
    isUrgent: target.kind === 'pull' && SPEECH.includes(name),
  };
}
