import { CloudAlert, Inbox, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useCommonText, useErrorText } from '../i18n';
import { Button } from './button';
import { PageHeader } from './surfaces';

export function Loading() {
  return (
    <div className="state loading" role="status">
      <LoaderCircle className="spin" aria-hidden />
      <span className="visually-hidden">{useCommonText().loading}</span>
    </div>
  );
}

interface EmptyProps {
  icon?: LucideIcon;
  title: string;
  description?: string;
  action?: ReactNode;
}

export const Empty = ({ icon: Icon = Inbox, title, description, action }: EmptyProps) => (
  <div className="state">
    <span className="tile">
      <Icon aria-hidden />
    </span>
    <strong>{title}</strong>
    {description && <p className="muted">{description}</p>}
    {action}
  </div>
);

export function ErrorState({ error, onRetry }: { error: unknown; onRetry?: () => unknown }) {
  const text = useCommonText();
  const retry = onRetry && <Button onClick={() => void onRetry()}>{text.retry}</Button>;
  return (
    <div role="alert">
      <Empty icon={CloudAlert} title={useErrorText().sentence(error)} action={retry} />
    </div>
  );
}

interface LoadedProps<T> {
  query: { data: T | undefined; error: unknown; refetch: () => unknown };
  children: (data: T) => ReactNode;
}

/** A query's data, or its loading or error state. Data stays if only reading it again has failed. */
export function Loaded<T>({ query, children }: LoadedProps<T>) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <Loading />;
}

export function NotFound() {
  const text = useCommonText();
  return (
    <>
      <PageHeader title={text.notFound} description={text.notFoundHelp} />
      <div className="row">
        <Link href="/" className="button secondary">
          {text.toAccount}
        </Link>
      </div>
    </>
  );
}
