import type { Pull } from '../facts/facts.ts';
import type { Lineage } from '../facts/history.ts';
import { readLineage } from '../github/git/lineage.ts';
import type { Session } from './session.ts';

const asked: WeakMap<Pull['head'], Promise<Lineage | undefined>> = new WeakMap();

/** Most pull requests are one ordinary commit, whose lineage takes no request. */
export function plainLineage({ commits, head }: Pull): Lineage | undefined {
  const [parent, ...others] = head.parents ?? [];
  if (commits.length !== 1 || parent === undefined || others.length > 0) return undefined;
  return { mergeBase: parent, isOnlyBase: true, commits: [{ oid: head.commit, parents: [parent] }] };
}

export async function lineageOf({ client }: Session, pull: Pull): Promise<Lineage | undefined> {
  const plain = plainLineage(pull);
  if (plain || !pull.base.commit) return plain;
  const lineage = asked.get(pull.head) ?? readLineage(client, pull.base.commit, pull.head.commit);
  asked.set(pull.head, lineage);
  return lineage;
}
