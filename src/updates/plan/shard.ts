export { isInShard } from '../../shard.ts';
