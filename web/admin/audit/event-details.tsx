import { Link } from 'wouter';
import { Dialog, Facts } from '../../components';
import { useFormat } from '../../i18n';
import { useIsSystemAdmin } from '../shared/api';
import { useAdminText } from '../shared/messages';
import { useName } from '../shared/names';
import type { Kind } from '../shared/picker';
import type { AuditEvent } from '../shared/types';
import { useEventNames, worded } from './event-names';
import { useText } from './messages';

/** Events outlive their users and tenants, so there may be only a masked address, or an id. */
export function Name({
  kind,
  id,
  fallback,
}: {
  kind: Kind;
  id: string | null;
  fallback?: string | null;
}) {
  const name = useName(kind, id);
  const isSystemAdmin = useIsSystemAdmin();
  if (!name)
    return (
      <span className="muted" title={id ?? undefined}>
        {fallback ?? id?.slice(0, 8) ?? '—'}
      </span>
    );
  return kind === 'users' || isSystemAdmin ? (
    <Link href={`/admin/${kind}/${id}`} className="name">
      {name}
    </Link>
  ) : (
    name
  );
}

export function EventDetails({ event, onClose }: { event: AuditEvent; onClose: () => void }) {
  const text = useText();
  const admin = useAdminText();
  const names = useEventNames();
  const exactly = useFormat().custom({ dateStyle: 'medium', timeStyle: 'long' });
  return (
    <Dialog wide title={worded(names.types, event.type)} onClose={onClose}>
      <div className="stack event">
        <Facts
          items={[
            [text.time, exactly(event.at)],
            [text.outcome, text.outcomes[event.outcome]],
            [text.reason, event.reason && worded(names.reasons, event.reason)],
            [admin.user, <Name kind="users" id={event.userId} fallback={event.email} />],
            [text.actor, <Name kind="users" id={event.actorId} />],
            [admin.tenant, <Name kind="tenants" id={event.tenantId} />],
            [text.ip, event.ip],
            [text.session, event.sessionId && <code>{event.sessionId}</code>],
            [text.request, event.requestId && <code>{event.requestId}</code>],
            [text.browser, event.userAgent],
          ]}
        />
        {Object.keys(event.details).length > 0 && (
          <pre className="mono event-data">{JSON.stringify(event.details, null, 2)}</pre>
        )}
      </div>
    </Dialog>
  );
}
