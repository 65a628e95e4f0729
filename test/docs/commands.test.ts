import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { upkeep } from '../features/setup/support.ts';
import { hasNix } from '../nix/language/real-nix.ts';
import { nodesOf } from './pages.ts';
import { stageFor } from './stage.ts';

const NEEDS_GITHUB = ['sweep', 'explain', 'propose', 'track', 'roster', 'serve'];

/** The arguments of each call of upkeep in a line of shell. What is optional, in brackets, is taken. */
function callsIn(line: string) {
  const calls = line
    .replace(/ #.*/, '')
    .matchAll(/(?:^(?:\$ |\s*- run: )?|&& |=(?:\S+|\$\(.*?\)) )(?:upkeep|node dist\/upkeep\.js) ([^&|>]*)/g);
  return [...calls].map(([, words]) => words.replace(/[[\]]/g, '').trim().split(/\s+/));
}

const examples = nodesOf('code').flatMap(({ node, page, place }) => {
  const lines = node.value.split('\n');
  return lines.flatMap((line, index) => {
    const following = lines.slice(index + 1).join('\n');
    const output = line.startsWith('$ ') ? following.split(/^\$ /m)[0].trim() : undefined;
    return callsIn(line).map((args) => ({ page, place, args, output }));
  });
});

/** The complaint of the real parser, which is stopped before the command starts. */
async function complaintAbout(args: string[]) {
  const parsed = new Error('parsed');
  const program = createProgram(() => {}).hook('preAction', () => {
    throw parsed;
  });
  for (const command of program.commands) command.configureOutput({ writeOut: () => {} });
  const error = await program.parseAsync(args, { from: 'user' }).catch((thrown) => thrown);
  return error === parsed || error.exitCode === 0 ? undefined : error;
}

test.each(examples.map(({ place, args }) => [place, args.join(' '), args]))(
  '%s: upkeep %s parses',
  async (_place, _line, args) => {
    expect(await complaintAbout(args)).toBeUndefined();
  },
);

test('no command line in a block of shell is passed over', () => {
  const blocks = nodesOf('code').filter(({ node }) => ['sh', 'console'].includes(node.lang));
  const lines = blocks.flatMap(({ node }) => node.value.split('\n').map((line) => line.replace(/ #.*/, '')));
  expect(lines.filter((line) => /(^| |dist\/)upkeep(\.js)? /.test(line) && callsIn(line).length === 0)).toEqual([]);
});

test('commands and options that are named in passing exist', async () => {
  const complaints = [];
  for (const { node, place } of nodesOf('inlineCode')) {
    for (const args of callsIn(node.value)) {
      const complaint = await complaintAbout(args);
      if (/unknown/i.test(complaint?.code)) complaints.push(`${place}: ${complaint.message}`);
    }
  }
  expect(complaints).toEqual([]);
});

/** A line with only "…" stands for any lines. */
function patternOf(output: string) {
  const literal = output.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return new RegExp(`^${literal.replace(/^…$/gm, '[^]*')}$`);
}

const runnable = examples.filter(
  ({ args }) => !NEEDS_GITHUB.includes(args[0]) && !args.includes('--pull') && (hasNix || args[0] !== 'compare'),
);

test.each([...new Set(runnable.map(({ page }) => page))])(
  'the commands of %s run, and print what it shows',
  async (page) => {
    const { folder, arguments: standIns = {}, env } = await stageFor(page);
    for (const { place, args, output } of runnable.filter((example) => example.page === page)) {
      const given = args.map((arg) => standIns[arg] ?? arg);
      expect(given.join(' '), `${place} needs a stand-in on loopback`).not.toMatch(/:\/\/(?!127\.0\.0\.1:)/);
      const { code, stdout, stderr } = await upkeep(folder, given, env);
      expect(code, `${place}: upkeep ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
      if (output !== undefined) expect(stdout.trim(), place).toMatch(patternOf(output));
    }
  },
);
