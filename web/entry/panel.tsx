import { Link2Off, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePageHeading } from '../components';
import { chooseLanguage, type Language, LANGUAGES, useCommonText, useLanguage } from '../i18n';
import { useAuth } from '../lib/auth';
import { Brand } from '../shell/brand';
import { useText } from './messages';
import { useEntryLink } from './returning';

interface PanelProps {
  title: string;
  lead?: string;
  icon?: LucideIcon;
  /** Under the card: the way to another page. */
  footer?: ReactNode;
  children?: ReactNode;
}

function LanguageChoice() {
  const current = useLanguage();
  return (
    <footer>
      <div className="languages" role="group" aria-label={useCommonText().language}>
        {(Object.keys(LANGUAGES) as Language[]).map((language) => (
          <button
            key={language}
            type="button"
            lang={language}
            className="button ghost small"
            aria-pressed={language === current}
            onClick={() => chooseLanguage(language)}
          >
            {LANGUAGES[language]}
          </button>
        ))}
      </div>
    </footer>
  );
}

/** The frame of every page outside the shell. */
export function Panel({ title, lead, icon: Icon, footer, children }: PanelProps) {
  const { user } = useAuth();
  return (
    <div className="entry">
      <header>
        <Brand />
      </header>
      <main>
        <div className="panel">
          <div className="panel-heading">
            {Icon && (
              <span className="tile">
                <Icon aria-hidden />
              </span>
            )}
            <h1 {...usePageHeading(title)} />
            {lead && <p className="muted">{lead}</p>}
          </div>
          {children}
        </div>
        {footer && <p className="panel-footer">{footer}</p>}
      </main>
      {!user && <LanguageChoice />}
    </div>
  );
}

/** The way out of a finished flow. */
export function Onward() {
  const { user } = useAuth();
  const text = useText();
  const common = useCommonText();
  const linkTo = useEntryLink();
  return (
    <Link href={user ? '/' : linkTo('/sign-in')} className="button primary">
      {user ? common.toAccount : text.signIn}
    </Link>
  );
}

export function DeadLink({ lead, children }: { lead?: string; children?: ReactNode }) {
  const text = useText();
  return (
    <Panel icon={Link2Off} title={text.deadLink} lead={lead ?? text.deadLinkLead}>
      {children ?? <Onward />}
    </Panel>
  );
}
