import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { auth, AuthError } from './auth';

const mayPass = (error: Error) =>
  error instanceof AuthError && (!error.status || error.status >= 500);

const createCache = () =>
  new QueryClient({
    defaultOptions: {
      queries: { networkMode: 'always', retry: (count, error) => count < 2 && mayPass(error) },
      mutations: { networkMode: 'always' },
    },
  });

/** A cache that lives as long as this component. Give it a `key` to start afresh. */
export function QueryScope({ children }: { children: ReactNode }) {
  const [cache] = useState(createCache);
  return <QueryClientProvider client={cache}>{children}</QueryClientProvider>;
}

/** Reads a route of the API. The query's key is `[path]`. */
export const useGet = <T,>(path: string) =>
  useQuery({ queryKey: [path], queryFn: () => auth.request<T>('GET', path) });
