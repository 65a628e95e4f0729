import { checkWebhook, webhookSkeleton } from '../../descriptions/index.ts';
import type { Webhook } from '../types.ts';
import type { Account } from './account.ts';
import type { Model } from './model.ts';
import { nodeId } from './node-ids.ts';
import type { Item } from './records.ts';
import { issueShape, pullShape, repositoryShape, userShape } from './shapes.ts';

/** What a workflow's own token does starts no runs, whereas an App hears of its own deeds. */
export function emit(model: Model, name: string, sender: Account, details: object): void {
  const isApp = model.world.token === 'app';
  if (sender === model.bot && !isApp) return;
  const id = model.installation;
  const common = {
    sender: userShape(sender),
    repository: repositoryShape(model.repository),
    installation: isApp ? { id, node_id: nodeId('Installation', id) } : undefined,
  };
  model.events.push({ name, payload: { ...common, ...details } });
}

export function emitItem(model: Model, item: Item, sender: Account, details: object): void {
  if (item.kind === 'issue') {
    emit(model, 'issues', sender, { issue: issueShape(model, item), ...details });
    return;
  }
  const subject = { number: item.number, pull_request: pullShape(model, item) };
  emit(model, 'pull_request_target', sender, { ...subject, ...details });
}

/** The whole payload, held to GitHub's description. */
export function completeWebhook({ name, payload: partial }: Webhook): Webhook {
  const payload = webhookSkeleton(name, partial);
  checkWebhook(name, payload);
  return { name, payload };
}
