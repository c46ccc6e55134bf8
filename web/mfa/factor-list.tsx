import { Fingerprint, LifeBuoy, type LucideIcon, Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Factors } from '../../src/client';
import { Badge } from '../components';
import { useFormat } from '../i18n';
import { useText } from './messages';

/** With this many recovery codes or fewer, it is time for new ones. */
const FEW_CODES = 2;

export const countOf = ({ totp, passkeys }: Factors) => passkeys.length + (totp ? 1 : 0);

interface RowProps {
  icon: LucideIcon;
  name: string;
  note: ReactNode;
  children?: ReactNode;
}

const Row = ({ icon: Icon, name, note, children }: RowProps) => (
  <li className="media">
    <span className="tile">
      <Icon aria-hidden />
    </span>
    <span className="lines">
      <strong>{name}</strong>
      <small>{note}</small>
    </span>
    {children}
  </li>
);

interface FactorListProps {
  factors: Factors;
  /** The buttons beside each row, for the owner. */
  removeButton?: (name: string, passkeyId?: string) => ReactNode;
  codesButton?: ReactNode;
}

export function FactorList({ factors, removeButton, codesButton }: FactorListProps) {
  const { totp, passkeys, recoveryCodesLeft } = factors;
  const text = useText();
  const format = useFormat();
  const added = (at: string) => text.added(format.date(at));
  const used = (at: string | null) => (at ? text.lastUsed(format.relative(at)) : text.neverUsed);
  const left = text.codesLeft(recoveryCodesLeft);
  return (
    <ul className="factors">
      {totp && (
        <Row icon={Smartphone} name={text.app} note={added(totp.createdAt)}>
          {removeButton?.(text.app)}
        </Row>
      )}
      {passkeys.map(({ id, name, createdAt, lastUsedAt }) => (
        <Row
          key={id}
          icon={Fingerprint}
          name={name}
          note={[text.passkey, added(createdAt), used(lastUsedAt)].join(' · ')}
        >
          {removeButton?.(name, id)}
        </Row>
      ))}
      <Row
        icon={LifeBuoy}
        name={text.recoveryCodes}
        note={recoveryCodesLeft > FEW_CODES ? left : <Badge tone="warning">{left}</Badge>}
      >
        {codesButton}
      </Row>
    </ul>
  );
}
