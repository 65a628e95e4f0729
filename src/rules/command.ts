export { mayHoldCommand } from './merge/index.ts';
