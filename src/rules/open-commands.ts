import { type Command, parseCommand } from './command.ts';
import type { Account, Comment, Facts, Message } from './facts.ts';
import { type Marker, readMarker } from './marker.ts';

export interface OpenCommand {
  command: Command;
  message: Message;
  caller: Account;
  reply: { comment: Comment; state: Marker['state'] } | undefined;
}

/** Commands that have no final answer yet, oldest first. */
export function openCommands({ pull, config, botLogin }: Facts): OpenCommand[] {
  if (!config.merge.enabled) return [];
  const replies = new Map<string, OpenCommand['reply']>();
  for (const comment of pull.comments) {
    const marker = comment.author?.login === botLogin ? readMarker(comment.body) : undefined;
    if (!marker) continue;
    // A reply that someone else edited is not believed; ending its command is the safe reading.
    replies.set(marker.answers, { comment, state: comment.editedByOthers ? 'refused' : marker.state });
  }
  return [...pull.comments, ...pull.reviews]
    .sort((one, other) => one.at - other.at)
    .flatMap((message) => {
      const reply = replies.get(message.nodeId);
      const caller = message.author;
      if (reply?.state === 'merged' || reply?.state === 'refused') return [];
      if (!caller || caller.isBot || message.editedByOthers || readMarker(message.body)) return [];
      const command = parseCommand(message.body, config.command);
      return command && (pull.state === 'open' || reply) ? [{ command, message, caller, reply }] : [];
    });
}
