import { Refusal } from '../errors.ts';
import type { Account } from './account.ts';
import type { Model } from './model.ts';
import type { Item, Label } from './records.ts';
import { labelShape } from './shapes.ts';
import { emitItem } from './webhooks.ts';

const LONGEST_NAME = 50;
const LONGEST_DESCRIPTION = 100;
const MOST_LABELS = 100;
export const DEFAULT_COLOR = 'ededed';

function checkLabel({ name, color, description }: Omit<Label, 'id'>): void {
  if (name.trim() === '' || [...name].length > LONGEST_NAME) {
    throw new Refusal(422, `Label "${name}" must have 1 to ${LONGEST_NAME} characters`);
  }
  if (!/^[0-9a-f]{6}$/i.test(color)) throw new Refusal(422, `Color "${color}" is invalid`);
  if ([...(description ?? '')].length > LONGEST_DESCRIPTION) {
    throw new Refusal(422, `Description is too long (maximum is ${LONGEST_DESCRIPTION} characters)`);
  }
}

export function findLabel(model: Model, name: string): Label | undefined {
  return model.labels.get(name.toLowerCase());
}

function define(model: Model, definition: Omit<Label, 'id'>): Label {
  checkLabel(definition);
  if (findLabel(model, definition.name)) {
    const details = [{ resource: 'Label', code: 'already_exists', field: 'name' }];
    throw new Refusal(422, 'Name has already been taken', {}, details);
  }
  const label = { id: model.nextId(), ...definition };
  model.labels.set(label.name.toLowerCase(), label);
  return label;
}

export function createLabel(model: Model, definition: Omit<Label, 'id'>): Label {
  model.permit(model.bot, 'issues', 'pull_requests');
  const label = define(model, definition);
  model.did(model.bot, undefined, `created the label ${label.name}`);
  return label;
}

export function updateLabel(model: Model, label: Label, changes: Partial<Pick<Label, 'color' | 'description'>>): void {
  model.permit(model.bot, 'issues', 'pull_requests');
  checkLabel({ ...label, ...changes });
  Object.assign(label, changes);
  model.did(model.bot, undefined, `changed the label ${label.name}`);
}

/** Using a name that the repository lacks creates a grey label. */
export function labelNamed(model: Model, name: string): Label {
  return findLabel(model, name) ?? define(model, { name, color: DEFAULT_COLOR, description: null });
}

function requireTriage(model: Model, item: Item, actor: Account): void {
  model.permitOn(actor, item);
  model.people.require(actor, 'triage', 'change labels');
}

export function addLabels(
  model: Model,
  item: Item,
  actor: Account,
  names: string[],
  byTemplate: boolean = false,
): void {
  if (!byTemplate) requireTriage(model, item, actor);
  for (const name of names) checkLabel({ name, color: DEFAULT_COLOR, description: null });
  const all = new Set([...[...item.labels].map(({ name }) => name), ...names].map((name) => name.toLowerCase()));
  if (all.size > MOST_LABELS) throw new Refusal(422, `Issues cannot have more than ${MOST_LABELS} labels`);
  for (const label of names.map((name) => labelNamed(model, name))) {
    if (item.labels.has(label)) continue;
    item.labels.add(label);
    model.record(item, { type: 'LabeledEvent', actor, label });
    model.did(actor, item, `added label ${label.name}`);
    emitItem(model, item, actor, { action: 'labeled', label: labelShape(label) });
  }
}

/** Returns whether the label was there. */
export function removeLabel(model: Model, item: Item, actor: Account, name: string): boolean {
  requireTriage(model, item, actor);
  const label = findLabel(model, name);
  if (!label || !item.labels.delete(label)) return false;
  model.record(item, { type: 'UnlabeledEvent', actor, label });
  model.did(actor, item, `removed label ${label.name}`);
  emitItem(model, item, actor, { action: 'unlabeled', label: labelShape(label) });
  return true;
}
