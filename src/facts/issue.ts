import type { Account, Message, TimelineEvent } from './facts.ts';

/** What issues and pull requests have in common. */
export interface Item {
  number: number;
  createdAt: number;
  isLocked: boolean;
  labels: string[];
  comments: Message[];
  timeline: TimelineEvent[];
}

export interface Issue extends Item {
  title: string;
  author: Account | null;
  isOpen: boolean;
  updatedAt: number;
  /** Only the latest comments and events are read. All of them are known from this time on. */
  knownSince: number;
}
