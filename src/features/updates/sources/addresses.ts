import type { Addresses } from '../../../config/sections/addresses.ts';

export function joinAddress(base: string, path: string): string {
  return `${base.replace(/\/+$/, '')}/${path}`;
}

/** Where the forge at `host` is asked. */
export function addressOfHost(host: string, addresses: Addresses): string {
  if (Object.hasOwn(addresses.hosts, host)) return addresses.hosts[host] as string;
  if (host === 'gitlab.com') return addresses.gitlab;
  return host === 'codeberg.org' ? addresses.gitea : `https://${host}`;
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
