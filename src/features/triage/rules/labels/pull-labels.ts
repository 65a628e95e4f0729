import { KERNELS, REBUILD_BUCKETS } from '../../../../config/label-catalogue.ts';
import type { LabelKey } from '../../../../config/schema.ts';
import { classifyHead } from '../../../../facts/branches.ts';
import type { Facts } from '../../../../facts/facts.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import type { Rebuilds } from '../../../../facts/rebuilds.ts';
import { type LabelRuling, labelsAfter, named, ruleOnLabels } from './changes.ts';
import { type Finding, type NamedFinding, unknown } from './finding.ts';
import { weekFindings } from './maintainers-week.ts';
import { type LooseChange, packageFindings } from './package-labels.ts';
import { type Labeler, pathFindings } from './path-labels.ts';
import { rebuildFindings } from './rebuilds.ts';
import { pullStaleness } from './stale.ts';
import { stateFindings } from './state-labels.ts';

/** What labels need besides the facts. */
export interface LabelEvidence {
  labelers: readonly Labeler[];
  rebuilds: Rebuilds | undefined;
  /** Outside package folders. Undefined when they are not all known. */
  looseChanges: readonly LooseChange[] | undefined;
  pushedAt: number | undefined;
  wrongBase: boolean;
  /** A conflict has come or gone since a person last changed its label. */
  hasConflictChanged?: boolean | undefined;
  /** Why it is not known whether anyone has been or will be asked to review. */
  pingsInDoubt: string | undefined;
}

type Findings = Partial<Record<LabelKey, Finding>>;

function suspended(findings: Findings, reason: string | undefined): Findings {
  return reason ? Object.fromEntries(Object.keys(findings).map((key) => [key, unknown(reason)])) : findings;
}

/** The configured labeler files that are meant for this kind of head. */
export function labelerFilesFor({ config, pull, defaultBranch }: Facts): Facts['config']['labeler'] {
  const kind = classifyHead(pull, config, defaultBranch).type.includes('development') ? 'development' : 'other';
  return config.labeler.filter(({ heads }) => heads === 'all' || heads === kind);
}

function fromLabelers({ pull }: Facts, { labelers, wrongBase }: LabelEvidence): NamedFinding[] {
  const change = {
    head: pull.head.branch,
    base: pull.base.branch,
    files: pull.files.map(({ path }) => path),
    complete: pull.pathsComplete,
    wrongBase,
    labels: pull.labels,
  };
  return labelers.flatMap((labeler) => pathFindings(labeler, change));
}

/** Without a comparison for this head, the rebuild labels of an earlier head or of a person are the best guide. */
function isMassRebuild({ config }: Facts, rebuilds: Rebuilds | undefined, labels: readonly string[]): boolean {
  const { massRebuild } = config.maintainersWeek;
  if (rebuilds) return Math.max(rebuilds.linux, rebuilds.darwin) >= massRebuild;
  const endings = Object.entries(REBUILD_BUCKETS).flatMap(([ending, [least]]) =>
    least >= massRebuild ? [ending] : [],
  );
  return Object.values(KERNELS).some((kernel) =>
    [...endings, 'Stdenv'].some((ending) => hasLabel(labels, config.labels[`rebuild${kernel}${ending}` as LabelKey])),
  );
}

export function ruleOnPullLabels(facts: Facts, evidence: LabelEvidence): LabelRuling[] {
  const { pull, config, botLogin } = facts;
  const { rebuilds, pingsInDoubt } = evidence;
  const baseInDoubt = evidence.wrongBase ? 'the base branch is wrong' : undefined;
  const { needsReviewer, ...states } = stateFindings(facts, rebuilds);
  const first = [
    ...named(config, {
      ...states,
      ...(evidence.hasConflictChanged && { mergeConflict: { ...states.mergeConflict, changedAt: Infinity } }),
      ...suspended({ needsReviewer }, pingsInDoubt ?? baseInDoubt),
      ...suspended(packageFindings(facts, evidence.looseChanges), baseInDoubt),
    }),
    // The twenty buckets that do not apply would only bury the rest of an explanation.
    ...named(config, rebuildFindings(rebuilds)).filter(({ name, holds }) => holds || hasLabel(pull.labels, name)),
    ...fromLabelers(facts, evidence),
  ];
  // The rest depends on labels, and must see this pass's or it would change again on the next.
  const labels = labelsAfter(pull, ruleOnLabels(pull, first, botLogin));
  const weekEvidence = {
    isSecurity: hasLabel(labels, config.labels.security),
    isMassRebuild: isMassRebuild(facts, rebuilds, labels),
  };
  const second = named(config, {
    stale: pullStaleness(facts, labels, evidence.pushedAt),
    ...(config.maintainersWeek.enabled && suspended(weekFindings(facts, weekEvidence), pingsInDoubt ?? baseInDoubt)),
  });
  return ruleOnLabels(pull, [...first, ...second], botLogin);
}
