'use client';

import {
  createContext,
  createElement,
  type ReactNode,
  useContext,
  useMemo,
  useSyncExternalStore,
} from 'react';
import { type AuthClient, type AuthState, LOADING } from '../client/index.js';

const ClientContext = createContext<AuthClient | null>(null);

/**
 * Offers a client to `useAuth`. Make the client once, outside any component.
 *
 * @example
 * const client = createAuthClient();
 * root.render(<AuthProvider client={client}><App /></AuthProvider>);
 */
export function AuthProvider({ client, children }: { client: AuthClient; children?: ReactNode }) {
  return createElement(ClientContext.Provider, { value: client }, children);
}

/** The state and the client's calls. The component renders again when the state changes. */
export function useAuth(): AuthState & AuthClient {
  const client = useContext(ClientContext);
  if (!client) throw new Error('useAuth needs an <AuthProvider> above it');
  const state = useSyncExternalStore(client.subscribe, client.getState, () => LOADING);
  return useMemo(() => ({ ...client, ...state }), [client, state]);
}
