import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { toast } from '../../components';
import { auth, hasRole, useIdentity } from '../../lib/auth';
import type { Page } from './types';

export type Filters = Partial<Record<string, string>>;

const PAGE_SIZE = '20';
const TYPING_PAUSE_MS = 200;

export const useIsSystemAdmin = () => hasRole(useIdentity().roles, 'ROLE_SYSTEM_ADMIN');

/** Leaves out the filters that are empty. */
export function withQuery(path: string, filters: Filters): string {
  const given = Object.entries(filters).filter((entry): entry is [string, string] => !!entry[1]);
  return `${path}?${new URLSearchParams(given).toString()}`;
}

/** What was typed, once the typing pauses. */
export function useSettled(typed: string): string {
  const [settled, setSettled] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return settled.trim();
}

/** One page of a list. Cursors lead only forwards, so the way back is a trail of them. */
export function usePages<Item>(path: string, filters: Filters = {}) {
  const list = withQuery(path, filters);
  const [visited, setVisited] = useState({ list, trail: [] as string[] });
  if (visited.list !== list) setVisited({ list, trail: [] });
  const trail = visited.list === list ? visited.trail : [];
  const url = withQuery(path, { ...filters, limit: PAGE_SIZE, cursor: trail.at(-1) });
  const query = useQuery({
    queryKey: [url],
    queryFn: () => auth.request<Page<Item>>('GET', url),
    placeholderData: keepPreviousData,
  });
  const cursor = query.data?.nextCursor;
  return {
    query,
    isFiltered: Object.values(filters).some(Boolean),
    number: trail.length + 1,
    previous: trail.length > 0 ? () => setVisited({ list, trail: trail.slice(0, -1) }) : undefined,
    next: cursor ? () => setVisited({ list, trail: [...trail, cursor] }) : undefined,
  };
}

/** Sends a change, says `done`, and reads whatever is on screen again. */
export function useChange() {
  const cache = useQueryClient();
  return async <Answer>(done: string, method: string, path: string, body?: unknown) => {
    const answer = await auth.request<Answer>(method, path, body);
    toast(done);
    void cache.invalidateQueries();
    // The header shows the admin's own name, tenant and licences, which may be what changed.
    auth.reload().catch(() => undefined);
    return answer;
  };
}

/** Sending only these keeps the audit log exact, and leaves another admin's edits alone. */
export const changedFrom = (before: object, after: object) =>
  Object.fromEntries(
    Object.entries(after).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name as keyof object]),
    ),
  );

/** The items of a list that was typed with spaces or line breaks between them. */
export const wordsOf = (typed: string) => typed.split(/\s+/).filter(Boolean);
