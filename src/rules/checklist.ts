import type { Facts, Standing } from './facts.ts';
import { type Row, pullRows as rowsOf } from './merge/checklist.ts';

export { consentLifetime } from './merge/index.ts';

export function pullRows(facts: Facts, standing: Standing): (Row & { holds: boolean })[] {
  return rowsOf(facts, standing).map((row) => ({ ...row, holds: row.state === 'met' }));
}
