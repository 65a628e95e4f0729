import { apply, type Writer } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { PullReport } from '../../core/types.ts';
import type { Item } from '../../facts/issue.ts';
import { failedWith } from '../../github/client/errors.ts';
import { labelsExist } from '../../github/pulls/triage-reads.ts';
import { addLabels, createLabel, type NewLabel, removeLabel } from '../../github/writes/triage-writes.ts';
import { memoryOf } from './memory.ts';
import type { LabelRuling } from './rules/labels/changes.ts';

/** A label that something carries needs no looking up. */
export function rememberLabels(session: Session, { labels }: Pick<Item, 'labels'>): void {
  for (const name of labels) memoryOf(session).labelExists.set(name.toLowerCase(), true);
}

/** With the repository's whole list, none does. */
export function rememberAllLabels(session: Session, labels: string[]): void {
  rememberLabels(session, { labels });
  memoryOf(session).knowsAllLabels = true;
}

async function createMissing(writer: Writer, labels: readonly NewLabel[]): Promise<void> {
  const { session } = writer;
  const { labelExists, knowsAllLabels, labelers } = memoryOf(session);
  const wanted = labels.map(({ name }) => name);
  if (!knowsAllLabels && wanted.some((name) => !labelExists.has(name.toLowerCase()))) {
    // Asking about every label that we may set costs no more, and spares the rest of a sweep the question.
    const own = Object.values(session.config.labels).filter((name) => name !== false);
    const fromFiles = [...labelers.values()].flatMap((file) => [...(file?.labels.keys() ?? [])]);
    const names = [...new Set([...wanted, ...own, ...fromFiles])];
    const unknown = names.filter((name) => !labelExists.has(name.toLowerCase()));
    const answers = await labelsExist(session.client, unknown);
    for (const [index, name] of unknown.entries()) labelExists.set(name.toLowerCase(), answers[index] === true);
  }
  for (const label of labels) {
    if (labelExists.get(label.name.toLowerCase())) continue;
    try {
      await apply(writer, createLabel(label));
    } catch (error) {
      // Another run was quicker, or the token may not create labels. Adding it shows whether that matters.
      if (!failedWith(error, 'rejected', 'forbidden')) throw error;
    }
    labelExists.set(label.name.toLowerCase(), true);
  }
}

export async function setLabels(
  writer: Writer & { report: PullReport },
  item: Item,
  rulings: readonly LabelRuling[],
): Promise<void> {
  for (const { name, holds, reason } of rulings) {
    writer.report.decisions.push({ topic: 'label', subject: name, holds: holds === true, reason });
  }
  rememberLabels(writer.session, item);
  // Removing first makes room on an item that is full.
  for (const { name } of rulings.filter(({ change }) => change === 'remove')) {
    try {
      await apply(writer, removeLabel(item.number, name));
    } catch (error) {
      if (!failedWith(error, 'not-found')) throw error;
    }
  }
  const added = rulings.filter(({ change }) => change === 'add');
  if (added.length === 0) return;
  await createMissing(writer, added);
  const names = added.map(({ name }) => name);
  await apply(writer, addLabels(item.number, names));
}
