import {
  Clock,
  Fingerprint,
  type LucideIcon,
  Mail,
  Phone,
  Plug,
  Tags,
  UserRound,
} from 'lucide-react';
import { useText } from './messages';

const STANDARD = {
  openid: Fingerprint,
  profile: UserRound,
  email: Mail,
  phone: Phone,
  offline_access: Clock,
};

function Permission(props: { icon: LucideIcon; children: string; scopes?: string[] }) {
  return (
    <li>
      <props.icon aria-hidden />
      <span className="lines">
        {props.children}
        {props.scopes && <code className="muted">{props.scopes.join(', ')}</code>}
      </span>
    </li>
  );
}

/** Scopes in plain words. One that is not standard is an API's, or else names a user attribute. */
export function Permissions({ scopes, apis }: { scopes: string[]; apis: string[] }) {
  const text = useText();
  const standard = Object.keys(STANDARD) as (keyof typeof STANDARD)[];
  const others = scopes.filter((scope) => !Object.hasOwn(STANDARD, scope));
  return (
    <ul className="permissions">
      {standard
        .filter((scope) => scopes.includes(scope))
        .map((scope) => (
          <Permission key={scope} icon={STANDARD[scope]}>
            {text.scopes[scope]}
          </Permission>
        ))}
      {apis.length > 0 && (
        <Permission icon={Plug} scopes={others}>
          {text.actIn(apis.join(', '))}
        </Permission>
      )}
      {apis.length === 0 && others.length > 0 && (
        <Permission icon={Tags} scopes={others}>
          {text.attributes}
        </Permission>
      )}
    </ul>
  );
}
