import { parseDocument } from 'yaml';
import { MODES } from '../git/objects.ts';
import type { Account } from './account.ts';
import { runOn } from './checks.ts';
import type { Model } from './model.ts';
import type { Pull } from './records.ts';

/** The name of a workflow that `pull_request` starts. Its filters are not looked at. */
function nameIfStarted(text: string, file: string): string | undefined {
  const document = parseDocument(text);
  const { name = file, on } = (document.errors.length === 0 && document.toJS()) || {};
  const events = on && typeof on === 'object' && !Array.isArray(on) ? Object.keys(on) : [on].flat();
  return events.includes('pull_request') ? String(name) : undefined;
}

/** When a workflow's own token opens or updates a pull request, its workflows wait for a person's approval. */
export function holdRunsForApproval(model: Model, { head, headOid: oid }: Pull, by: Account): void {
  if (by !== model.bot || model.world.token !== 'workflow') return;
  const { store } = model.git;
  const folder = model.git.entry(oid, '.github/workflows');
  if (folder?.mode !== MODES.tree) return;
  for (const { name: file, mode, oid: blob } of store.get('tree', folder.oid).entries) {
    if (mode !== MODES.file || !/\.ya?ml$/.test(file)) continue;
    const workflow = nameIfStarted(store.get('blob', blob).read().toString(), file);
    if (workflow === undefined) continue;
    runOn(model, { workflow, file, event: 'pull_request', head, oid }, true).ending = 'action_required';
  }
}
