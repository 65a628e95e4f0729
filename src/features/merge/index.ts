// All that other features and the jobs may use of this one.

export { answerCommands } from './answer-commands.ts';
export { takeAwaitingCi } from './decisions.ts';
export { gatherEvidence } from './evidence.ts';
export { noteHousekeeping } from './housekeeping.ts';
export { awaitsOutsideCi } from './rules/ci/outside-ci.ts';
export { spell } from './rules/commands/command.ts';
export {
  describesStop,
  howEligible,
  isEligible,
  longestWait,
  mayAwaitAnswer,
  mayHoldCommand,
  needsFreshLook,
  peopleWhoMatter,
  whyNotEligible,
} from './rules/index.ts';
export { orRefuseAloud, refuseAloud } from './withheld.ts';
