import { LABELS } from '../../../../config/label-catalogue.ts';
import type { Config, LabelKey } from '../../../../config/schema.ts';
import { isOurs } from '../../../../facts/actors.ts';
import type { TimelineEvent } from '../../../../facts/facts.ts';
import type { Item } from '../../../../facts/issue.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import type { Finding, NamedFinding } from './finding.ts';

export interface LabelRuling extends NamedFinding {
  change: 'add' | 'remove' | undefined;
}

const MOST_LABELS = 100;

// Other apps set these for reasons that upkeep cannot see, such as a backport that inherits its severity.
const JUDGEMENTS: readonly string[] = ['security', 'unfree', 'broken', 'llmAssisted'] satisfies LabelKey[];

/** Gives findings their configured names, and drops those that are switched off. */
export function named(config: Config, findings: Partial<Record<LabelKey, Finding>>): NamedFinding[] {
  return (Object.entries(findings) as [LabelKey, Finding][]).flatMap(([key, found]) => {
    const name = config.labels[key];
    const { color, description } = LABELS[key];
    return name === false ? [] : [{ ...found, name, color, description, isStatus: !JUDGEMENTS.includes(key) }];
  });
}

/** Where several rules speak of one label, yes beats unknown beats no, so that they never take turns. */
function reconcile(findings: readonly NamedFinding[]): NamedFinding[] {
  const strength = [false, undefined, true];
  const strongest = new Map<string, NamedFinding>();
  for (const found of findings) {
    const key = found.name.toLowerCase();
    const rival = strongest.get(key);
    if (!rival || strength.indexOf(found.holds) > strength.indexOf(rival.holds)) strongest.set(key, found);
  }
  return [...strongest.values()];
}

export function labelEvents({ timeline }: Item, name: string | false): TimelineEvent[] {
  return timeline.filter((event) => 'label' in event && hasLabel([event.label], name));
}

/**
 * Whatever someone else last did to a label stands, until the fact that it states changes. The exception is a status
 * that another app left before we ever touched it, since nobody would update the labels of the bot that upkeep replaced.
 */
function isOursToChange(
  item: Item,
  { name, isStatus, changedAt = -Infinity }: NamedFinding,
  botLogin: string,
): boolean {
  const events = labelEvents(item, name);
  const last = events.at(-1);
  if (last === undefined) return !hasLabel(item.labels, name);
  if (isOurs(last.actor, botLogin) || changedAt > last.at) return true;
  return isStatus && last.actor?.isBot === true && !events.some(({ actor }) => isOurs(actor, botLogin));
}

export function ruleOnLabels(item: Item, findings: readonly NamedFinding[], botLogin: string): LabelRuling[] {
  const rulings = reconcile(findings).map((found): LabelRuling => {
    const { name, holds, reason } = found;
    if (holds === undefined || holds === hasLabel(item.labels, name)) return { ...found, change: undefined };
    if (isOursToChange(item, found, botLogin)) return { ...found, change: holds ? 'add' : 'remove' };
    return { ...found, reason: `${reason}; left as someone else set it`, change: undefined };
  });
  let room = MOST_LABELS - item.labels.length + rulings.filter(({ change }) => change === 'remove').length;
  return rulings.map((ruling) => {
    if (ruling.change !== 'add' || room-- > 0) return ruling;
    return { ...ruling, reason: `${ruling.reason}; GitHub allows ${MOST_LABELS} labels`, change: undefined };
  });
}

/** The labels as they will be once the rulings are carried out. */
export function labelsAfter({ labels }: Item, rulings: readonly LabelRuling[]): string[] {
  const removed = rulings.flatMap(({ name, change }) => (change === 'remove' ? [name] : []));
  const added = rulings.flatMap(({ name, change }) => (change === 'add' ? [name] : []));
  return [...labels.filter((label) => !hasLabel(removed, label)), ...added];
}
