import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { settings } from '../lib/settings';

export type Tone = 'neutral' | 'brand' | 'success' | 'warning' | 'danger';
type Children = { children?: ReactNode };
type Heading = { title?: string; description?: ReactNode; actions?: ReactNode };

/** Names the tab. If the last page took the focus with it, the heading gets it, and is read out. */
export function usePageHeading(title: string) {
  const ref = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · ${settings.brand.name}`;
    if (document.activeElement?.matches('body, a')) ref.current?.focus({ preventScroll: true });
  }, [title]);
  return { ref, tabIndex: -1, children: title };
}

export function PageHeader({ title, description, actions }: Heading & { title: string }) {
  return (
    <div className="page-header">
      <div>
        <h1 {...usePageHeading(title)} />
        {description && <p className="muted">{description}</p>}
      </div>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

/** `flush` leaves out the padding, for a table. */
export function Card({
  title,
  description,
  actions,
  flush,
  children,
}: Heading & Children & { flush?: boolean }) {
  return (
    <section className="card">
      {title && (
        <div className="card-header">
          <div>
            <h2>{title}</h2>
            {description && <p className="muted">{description}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children && <div className={flush ? 'card-flush' : 'card-body'}>{children}</div>}
    </section>
  );
}

export const Badge = ({ tone = 'neutral', children }: Children & { tone?: Tone }) => (
  <span className={`badge tone-${tone}`}>{children}</span>
);

const ICONS = {
  neutral: Info,
  brand: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

export function Alert({
  tone = 'neutral',
  action,
  children,
}: Children & { tone?: Tone; action?: ReactNode }) {
  const Icon = ICONS[tone];
  return (
    <div className={`alert tone-${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div>{children}</div>
      {action}
    </div>
  );
}

export const Avatar = ({ name }: { name: string }) => (
  <span
    className="avatar"
    data-initial={/[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase()}
    aria-hidden
  />
);

/** Labelled values. */
export const Facts = ({ items }: { items: [label: string, value: ReactNode][] }) => (
  <dl className="facts">
    {items.map(([label, value]) => (
      <div key={label}>
        <dt>{label}</dt>
        <dd>{value ?? '—'}</dd>
      </div>
    ))}
  </dl>
);
