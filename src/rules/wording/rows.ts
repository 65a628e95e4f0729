export { describeRow } from '../merge/wording/rows.ts';
