import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ServeOptions } from './serve.ts';

function within(least: number, most: number, kind: 'whole number' | 'number'): (text: string) => number {
  const form = kind === 'number' ? /^\d+(\.\d+)?$/ : /^\d+$/;
  return (text) => {
    if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a ${kind} from ${least} to ${most}.`);
  };
}

export function addServeCommand(program: Command): void {
  const port = new Option('--port <number>', 'the port to listen on; 0 takes a free one');
  program
    .command('serve')
    .description('run as a GitHub App: take webhooks, and catch up on a timer')
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .addOption(
      port
        .env('PORT')
        .argParser(within(0, 65_535, 'whole number'))
        .default(3000),
    )
    .option('--config <path>', 'the configuration file on each default branch (default: .github/upkeep.yml)')
    .option('--concurrency <number>', 'repositories worked on at once', within(2, 64, 'whole number'), 4)
    .option('--queue <number>', 'passes that may wait for one repository', within(1, 10_000, 'whole number'), 1000)
    .option('--settle <seconds>', 'how long to wait for further webhooks before acting', within(0, 600, 'number'), 2)
    .option(
      '--sweep-every <minutes>',
      'how often to catch up on what no webhook reported',
      within(0.01, 1440, 'number'),
      30,
    )
    .option('--grace <seconds>', 'how long a shutdown waits for running passes', within(0, 3600, 'number'), 25)
    .option('--dry-run', 'log what would change, and write nothing')
    .option('--json', 'log one JSON object a line')
    .addHelpText(
      'after',
      '\nNeeds APP_ID, WEBHOOK_SECRET, and PRIVATE_KEY or PRIVATE_KEY_PATH. The server comes from GITHUB_API_URL.',
    )
    .action(async (options: ServeOptions): Promise<void> => {
      const { serve } = await import('./serve.ts');
      await serve(options);
    });
}
