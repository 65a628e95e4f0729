import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { addressFields } from '../../../../src/config/sections/addresses.ts';
import { type FindOptions, findUpdates } from '../../../../src/features/updates/sources/find-updates.ts';
import type { UpdateRequest } from '../../../../src/features/updates/sources/types.ts';
import { listen } from '../../../nix/hash/loopback.ts';

export interface Asked {
  url: URL;
  method: string;
  headers: Record<string, unknown>;
  body: string;
}

export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  body?: unknown;
}

export const NOW = Date.parse('2026-06-30T00:00:00Z');
export const TOKEN = 'token-for-tests';

export function commitOf(index: number) {
  return index.toString(16).padStart(40, 'c');
}

/** A loopback server that stands for every source. An answer of undefined is a 404. */
export async function upstream(answer: (asked: Asked) => Answer | undefined | Promise<Answer | undefined>) {
  const asked: Asked[] = [];
  const waits: number[] = [];
  const url = await listen(async (request, response) => {
    const { method, headers } = request;
    const each = { url: new URL(request.url, url), method, headers, body: await text(request) };
    asked.push(each);
    const { status = 200, headers: sent, body = '' } = (await answer(each)) ?? { status: 404 };
    response
      .writeHead(status, sent)
      .end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  const keys = Object.keys(addressFields).map((key) => [key, key === 'hosts' ? { 'forge.example': url } : url]);
  const addresses = z.strictObject(addressFields).parse(Object.fromEntries(keys));
  function findAll(requests: UpdateRequest[], options: Partial<FindOptions> = {}) {
    const sleep = async (milliseconds: number) => void waits.push(milliseconds);
    return findUpdates(requests, { addresses, github: { apiUrl: url, token: TOKEN }, now: NOW, sleep, ...options });
  }
  async function find(request: Omit<UpdateRequest, 'name'>, options?: Partial<FindOptions>) {
    return (await findAll([{ name: 'tool', ...request }], options))[0];
  }
  return { url, addresses, asked, waits, find, findAll };
}
