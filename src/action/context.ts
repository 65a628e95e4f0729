import { accessSync } from 'node:fs';

export type Context = typeof import('@actions/github').context;

/** The library has defaults for some variables, which would send the token to github.com from any other server. */
export function fromRunner(name: string, value: string | undefined = process.env[name]): string {
  if (!value || !process.env[name])
    throw new Error(`${name} is not set. Outside GitHub Actions, use the upkeep command.`);
  return value;
}

function unreadableEvent(error: unknown): Error {
  const cause = error instanceof Error ? error.message : error;
  return new Error(`Could not read the event at ${process.env.GITHUB_EVENT_PATH}: ${cause}`);
}

/** The library parses the event as it loads, so a static import would fail with no word of which file. */
export async function readContext(): Promise<Context> {
  try {
    return (await import('@actions/github')).context;
  } catch (error) {
    throw unreadableEvent(error);
  }
}

export async function readEvent(): Promise<{ name: string; payload: unknown }> {
  const { eventName, payload } = await readContext();
  const name = fromRunner('GITHUB_EVENT_NAME', eventName);
  const path = fromRunner('GITHUB_EVENT_PATH');
  try {
    // To the library, a missing file is an empty event.
    accessSync(path);
  } catch (error) {
    throw unreadableEvent(error);
  }
  return { name, payload };
}
