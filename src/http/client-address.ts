import type { IncomingMessage } from 'node:http';
import ipaddr from 'ipaddr.js';
import proxyAddr from 'proxy-addr';
import type { MonbanConfig } from '../config/index.js';

/** Stands in when the socket has closed or is not a network socket. */
const UNKNOWN_ADDRESS = '0.0.0.0';

/** Some gateways write `203.0.113.7:51234` or `[2001:db8::1]:443` into `X-Forwarded-For`. */
const withoutPort = (address: string) =>
  address.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');

/** Finds the client's address. `X-Forwarded-For` counts only as far as trusted proxies wrote it. */
export function clientAddressResolver(trustProxy: MonbanConfig['trustProxy']) {
  const trust =
    typeof trustProxy === 'number'
      ? (_address: string, hop: number) => hop < trustProxy
      : proxyAddr.compile(trustProxy);

  return (request: IncomingMessage): string => {
    const hops: (string | undefined)[] = proxyAddr.all(request, trust);
    const address = hops
      .map((hop) => withoutPort(hop ?? ''))
      .findLast((hop) => ipaddr.isValid(hop));
    return address ? ipaddr.process(address).toString() : UNKNOWN_ADDRESS;
  };
}

/** What limits count as one client: an IPv4 address, or the /64 that one IPv6 subscriber gets. */
export function networkOf(ip: string): string {
  const address = ipaddr.parse(ip);
  if (address.kind() === 'ipv4') return ip;
  return ipaddr.IPv6.networkAddressFromCIDR(`${ip}/64`).toString();
}
