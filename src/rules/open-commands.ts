export { openCommands } from './merge/open-commands.ts';
