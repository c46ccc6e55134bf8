import { LogOut, Monitor, Smartphone } from 'lucide-react';
import { useState } from 'react';
import {
  Badge,
  Button,
  Card,
  type Column,
  Confirm,
  Loaded,
  PageHeader,
  Table,
  toast,
} from '../components';
import { useCommonText, useFormat } from '../i18n';
import { auth, type Session } from '../lib/auth';
import { useGet } from '../lib/queries';
import { signOut } from '../lib/signing-out';
import { useAttempt } from '../shell/actions';
import { useText } from './messages';
import { useTitles } from './navigation';
import { readUserAgent } from './user-agent';

interface Device extends Session {
  current: boolean;
  deviceId: string | null;
  userAgent: string | null;
  ip: string | null;
  lastSeenAt: string;
}

/** Words a session's `amr`. A value that an outside provider made up is left out. */
function Proofs({ amr }: Session) {
  const { proofs, twoFactors } = useText();
  const shown = Object.entries(proofs).filter(([value]) => amr.includes(value));
  return (
    <span className="lines">
      {shown.map(([, name]) => name).join(' + ') || '—'}
      {amr.includes('mfa') && <small>{twoFactors}</small>}
    </span>
  );
}

export function Devices() {
  const text = useText();
  const title = useTitles().devices;
  const common = useCommonText();
  const format = useFormat();
  const attempt = useAttempt();
  const devices = useGet<Device[]>('/users/me/sessions');
  const [confirming, setConfirming] = useState(false);

  function nameOf({ deviceId, userAgent }: Device): string {
    const { browser, system } = readUserAgent(userAgent ?? '');
    return (
      deviceId ??
      (browser && system
        ? text.browserOn(browser, system)
        : (browser ?? system ?? text.unknownDevice))
    );
  }

  async function end({ id, current }: Device) {
    if (current) return signOut();
    await auth.request('DELETE', `/users/me/sessions/${id}`).finally(() => void devices.refetch());
    toast(text.deviceSignedOut);
  }

  const columns: Column<Device>[] = [
    {
      header: text.device,
      cell: (device) => (
        <div className="media">
          <span className="tile">
            {readUserAgent(device.userAgent ?? '').isPhone ? (
              <Smartphone aria-hidden />
            ) : (
              <Monitor aria-hidden />
            )}
          </span>
          <span className="lines">
            <span className="row">
              <strong>{nameOf(device)}</strong>
              {device.current && <Badge tone="success">{text.thisDevice}</Badge>}
            </span>
            <small>{device.ip}</small>
          </span>
        </div>
      ),
    },
    { header: text.signedIn, cell: ({ createdAt }) => format.dateTime(createdAt) },
    { header: text.signedInWith, cell: (device) => <Proofs {...device} /> },
    {
      header: text.lastActive,
      cell: ({ current, lastSeenAt }) => format.relative(current ? new Date() : lastSeenAt),
    },
    {
      header: common.actions,
      actions: true,
      cell: (device) => (
        <Button
          size="small"
          aria-label={text.signOutOf(nameOf(device))}
          onClick={() => attempt(end(device))}
        >
          {common.signOut}
        </Button>
      ),
    },
  ];

  return (
    <>
      <PageHeader
        title={title}
        description={text.devicesLead}
        actions={
          <Button icon={LogOut} onClick={() => setConfirming(true)}>
            {text.everywhere}
          </Button>
        }
      />
      <Card flush>
        <Loaded query={devices}>
          {(rows) => (
            <Table
              label={title}
              columns={columns}
              rows={rows.toSorted((one, other) => +other.current - +one.current)}
              rowKey={({ id }) => id}
            />
          )}
        </Loaded>
      </Card>
      {confirming && (
        <Confirm
          title={text.everywhere}
          confirmLabel={common.signOut}
          danger
          onConfirm={() => signOut({ everywhere: true })}
          onClose={() => setConfirming(false)}
        >
          {text.everywhereLead}
        </Confirm>
      )}
    </>
  );
}
