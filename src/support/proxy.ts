import type { Dispatcher } from 'undici';

// Node's own clients ignore HTTPS_PROXY. undici, which does not, is large, so it is loaded only where a proxy is set.

/** The lower-case spelling wins, as in curl. An empty one is unset: workflows pass on variables that do not exist. */
function variable(name: string): string {
  return process.env[name.toLowerCase()]?.trim() || process.env[name]?.trim() || '';
}

function proxyIn(name: string): string {
  const written = variable(name);
  const address = written === '' || written.includes('://') ? written : `http://${written}`;
  if (address === '' || (/^https?:/i.test(address) && URL.canParse(address))) return address;
  // The value is not quoted, since it may hold a password.
  const message = `${name} must be an address such as http://proxy.example:3128`;
  throw new Error(message, { cause: { code: message } });
}

function hasProxy(): boolean {
  return variable('HTTPS_PROXY') !== '' || variable('HTTP_PROXY') !== '';
}

const agents = new Map<string, Dispatcher>();

/** Undefined where no proxy is set. The dispatcher goes straight to the hosts in NO_PROXY. */
export async function proxied(): Promise<{ undici: typeof import('undici'); dispatcher: Dispatcher } | undefined> {
  if (!hasProxy()) return undefined;
  const proxies = {
    httpProxy: proxyIn('HTTP_PROXY'),
    httpsProxy: proxyIn('HTTPS_PROXY'),
    noProxy: variable('NO_PROXY'),
  };
  const { default: undici } = await import('undici');
  const key = JSON.stringify(proxies);
  // Many proxies open tunnels only to port 443, so plain HTTP is forwarded.
  const dispatcher = agents.get(key) ?? new undici.EnvHttpProxyAgent({ ...proxies, proxyTunnel: false });
  agents.set(key, dispatcher);
  return { undici, dispatcher };
}

/** `fetch`, through the proxy that the environment names. */
export async function proxiedFetch(url: string, init?: RequestInit): Promise<Response> {
  const proxy = await proxied();
  if (!proxy) return fetch(url, init);
  // A dispatcher fits only the `fetch` of its own release, whose types differ from Node's in name alone.
  return proxy.undici.fetch(url, { ...(init as object), dispatcher: proxy.dispatcher }) as unknown as Promise<Response>;
}

/** For a process that talks to servers of its own, which no proxy could reach. */
export function keepLoopbackDirect(): void {
  if (hasProxy() && variable('NO_PROXY') !== '*') process.env.no_proxy = `127.0.0.1,${variable('NO_PROXY')}`;
}
