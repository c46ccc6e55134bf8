/** An address that an app registered. Only a web address becomes a link, by default to its host. */
export function AppLink({ href, children }: { href: string | null; children?: string }) {
  const url = href && URL.canParse(href) && new URL(href);
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  return (
    <a href={url.href} target="_blank" rel="noreferrer">
      {children ?? url.host}
    </a>
  );
}
