import type { Pass } from '../../../core/pass.ts';
import type { Check, Outcome, Proposal } from '../../checks/index.ts';
import { findingOf, remoteProposal } from '../../checks/index.ts';
import { isQuiet } from '../../triage/index.ts';
import { lookUpLogins } from '../look-up-logins.ts';
import {
  additionProblems,
  consenting,
  objecting,
  REMOVAL_KEY,
  removalProblems,
  teamToAsk,
  waitsOver,
} from '../rules/consent.ts';
import { isAccountId } from '../rules/entries.ts';
import { changedIdProblems, changesId } from '../rules/identity.ts';
import { listedAs } from '../rules/lists.ts';
import { askForReviews } from './ask.ts';
import { type Changes, changesOf, touches } from './changes.ts';

// The checks that call on someone: a former account, a team's members, a maintainer who is to go.

function changesIn(pass: Pass): Promise<Changes> {
  const { base, head } = pass.facts.pull;
  return changesOf(remoteProposal(pass, base.commit ?? head.commit));
}

/** A draft, or one that is idle, asks nobody yet. */
function standpoint({ config, pass }: Proposal): unknown {
  const facts = pass?.facts;
  return [config.roster, config.reviews, facts && [facts.pull.isDraft, isQuiet(facts), consenting(facts.pull)]];
}

export const changedIdCheck: Check = {
  key: 'maintainer-id',
  applies: (proposal) => proposal.config.roster.changedId !== 'off' && touches(proposal, 'maintainerList'),
  dependsOn: standpoint,
  async run(proposal: Proposal): Promise<Outcome> {
    const { entries } = await changesOf(proposal);
    const problems = entries.flatMap((change) => changedIdProblems(proposal.config.roster, change));
    return findingOf('⚠️ Warning: a changed `githubId` hands over merge rights', problems);
  },
  async followUp(pass: Pass): Promise<void> {
    const changed = (await changesIn(pass)).entries.filter(changesId);
    const named = changed.flatMap(({ handle, before }) => (before ? listedAs(handle, before) : []));
    await askForReviews(pass, { name: 'an entry whose githubId changes', named, mustHear: true });
  },
};

export const teamsCheck: Check = {
  key: 'teams',
  applies(proposal: Proposal): boolean {
    const { ask, additions } = proposal.config.roster.teams;
    return (ask || additions !== 'off') && touches(proposal, 'teamList');
  },
  dependsOn: standpoint,
  async run(proposal: Proposal): Promise<Outcome> {
    const { pass, config } = proposal;
    if (!pass) return undefined;
    const consent = new Set(consenting(pass.facts.pull));
    const problems = (await changesOf(proposal)).teams.flatMap((team) =>
      additionProblems(config.roster, team, consent),
    );
    return findingOf("A closed team needs a member's approval", problems);
  },
  async followUp(pass: Pass): Promise<void> {
    if (!pass.facts.config.roster.teams.ask) return;
    await askForReviews(pass, { name: 'a team that changes', teams: (await changesIn(pass)).teams.flatMap(teamToAsk) });
  },
};

export const removalCheck: Check = {
  key: REMOVAL_KEY,
  applies: (proposal) => proposal.config.roster.removal !== 'off' && touches(proposal, 'maintainerList'),
  dependsOn(proposal: Proposal): unknown {
    const facts = proposal.pass?.facts;
    return facts && [standpoint(proposal), objecting(facts.pull), waitsOver(facts)];
  },
  async run(proposal: Proposal): Promise<Outcome> {
    const { pass } = proposal;
    if (!pass) return undefined;
    const { removed } = await changesOf(proposal);
    const logins = await lookUpLogins(pass.session, removed.map(({ id }) => id).filter(isAccountId));
    // Nobody waits for a deleted account.
    const problems = removed.flatMap((person) => (logins.has(person.id) ? removalProblems(pass.facts, person) : []));
    return findingOf('Removing a maintainer waits for their answer', problems);
  },
  async followUp(pass: Pass): Promise<void> {
    const { removed } = await changesIn(pass);
    await askForReviews(pass, { name: 'an entry that is removed', named: removed, mustHear: true });
  },
};
