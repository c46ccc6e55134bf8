import ipaddr from 'ipaddr.js';

/** `alice@example.com` is `a***@example.com`. Text without an `@` keeps its first letter only. */
export function maskEmail(email: string): string {
  const [first = ''] = email;
  const at = email.lastIndexOf('@');
  // Only a real domain is kept, since people sometimes type their password into the wrong field.
  const domain = at > 0 && /^@([\p{L}\p{N}-]+\.)+\p{L}{2,}$/u.test(email.slice(at));
  return `${first}***${domain ? email.slice(at) : ''}`;
}

/** Keeps the network and drops the host: `203.0.113.0/24`, `2001:db8:1::/48`. */
export function maskIp(ip: string): string {
  if (!ip.includes(':')) return ip.replace(/\d+$/, '0/24');
  return `${ipaddr.IPv6.networkAddressFromCIDR(`${ip}/48`).toString()}/48`;
}
