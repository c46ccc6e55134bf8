import { useQuery } from '@tanstack/react-query';
import { auth, type Tenant, type User } from '../../lib/auth';
import { choiceOf, type Kind } from './picker';

/** The name behind an id. There is none if its owner is deleted or out of the admin's reach. */
export function useName(kind: Kind, id?: string | null): string | undefined {
  const path = `/admin/${kind}/${encodeURIComponent(id ?? '')}`;
  return useQuery({
    queryKey: ['name', path],
    queryFn: async () => choiceOf(await auth.request<User | Tenant>('GET', path)).name,
    enabled: !!id,
    staleTime: 60_000,
  }).data;
}
