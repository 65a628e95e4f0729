import { loadSource } from '../load-source.js';
import { code, sentence, table } from './markdown.js';

/** An option that this many commands describe in the same words is described once for all. */
const SHARED_FROM = 3;

const { createProgram } = await loadSource('src/cli/program.ts');
const { commands } = createProgram(() => {});

function rowOf(term, { description, argChoices, envVar, defaultValue, defaultValueDescription }) {
  if (!description) throw new Error(`${term} needs a description in its commands.ts under src/cli/.`);
  const [, text, stated] = /^(.*?)(?: \(default: (.*)\))?$/.exec(description);
  const defaults = [envVar && code(`$${envVar}`), stated ?? defaultValueDescription ?? code(defaultValue)];
  const choices = argChoices ? ` One of ${argChoices.map(code).join(', ')}.` : '';
  return [code(term), defaults.filter(Boolean).join(', else '), sentence(text) + choices];
}

function optionRows(command) {
  return command.options.map((option) => rowOf(option.flags, option));
}

const options = commands.flatMap(optionRows);

function isShared(row) {
  return options.filter((other) => `${other}` === `${row}`).length >= SHARED_FROM;
}

const shared = [...new Map(options.filter(isShared).map((row) => [`${row}`, row])).values()];

function listItem([term, byDefault, meaning]) {
  return `- ${term}: ${meaning}${byDefault ? ` Default: ${byDefault}.` : ''}`;
}

function describeCommand(command) {
  const rows = [
    ...command.registeredArguments.map((argument) => rowOf(argument.name(), argument)),
    ...optionRows(command).filter((row) => !isShared(row)),
  ];
  // The page says once that every command takes --json.
  const others = command.options.filter((option) => option.long !== '--json' && isShared(rowOf(option.flags, option)));
  const usage = command.usage().replace('[options]', '').trim();
  const parts = [
    sentence(command.description()),
    usage && code(`upkeep ${command.name()} ${usage}`),
    rows.map(listItem).join('\n'),
    others.length > 0 && `Shared options: ${others.map(({ long }) => code(long)).join(', ')}.`,
  ];
  return parts.filter(Boolean).join('\n\n');
}

/** Where one flag has two meanings, each names its commands. */
function describeShared(row) {
  const [flag, byDefault, meaning] = row;
  if (shared.filter(([other]) => other === flag).length === 1) return row;
  const taking = commands.filter((command) => optionRows(command).some((other) => `${other}` === `${row}`));
  return [flag, byDefault, `${meaning} For ${taking.map((command) => code(command.name())).join(', ')}.`];
}

/** The shared options, and a part for each command. */
export function flagParts() {
  return {
    'shared options': table(['Option', 'Default', 'Meaning'], shared.map(describeShared).sort()),
    ...Object.fromEntries(commands.map((command) => [command.name(), describeCommand(command)])),
  };
}
