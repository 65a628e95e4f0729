import type { Pass } from '../../../core/pass.ts';
import type { Person, Team } from '../../../map/types.ts';
import { ping } from '../../triage/index.ts';

export interface Concerned {
  /** Completes "maintains …" in an explanation. */
  name: string;
  named?: Person[];
  teams?: Team[];
  /** Those who cannot be sent a request are mentioned, whatever `reviews.mention` says. */
  mustHear?: boolean;
}

/** Asks through the ordinary pings, and so with their care for drafts, opt-outs, renames and removed requests. */
export async function askForReviews(pass: Pass, { name, named = [], teams = [], mustHear }: Concerned): Promise<void> {
  if (named.length + teams.length === 0) return;
  const { config, touched, pull } = pass.facts;
  // Being incomplete, it withdraws no request.
  const subject = { name, folder: '', maintainers: named, named, teams, complete: false, version: null };
  const facts = {
    ...pass.facts,
    config: mustHear ? { ...config, reviews: { ...config.reviews, enabled: true, mention: true } } : config,
    touched: { ...touched, packages: [], owners: [], elsewhere: [subject] },
  };
  const { requested, timeline, comments } = (await ping({ ...pass, facts })).pull;
  // The pings and labels that follow in this pass have to know.
  Object.assign(pull, { requested, timeline, comments });
}
