import { MonbanError } from '../http/index.js';
import type { SessionState } from './session-lookup.js';
import type { EndReason } from './session.entity.js';

/** The `reason` lets a page tell the user why they have to sign in again. */
export const sessionEnded = (reason: EndReason): MonbanError =>
  new MonbanError('session_revoked', { reason, extensions: { reason } });

export function assertLive(state: SessionState | undefined): asserts state is SessionState {
  const reason = state ? state.endReason : 'expired';
  if (reason) throw sessionEnded(reason);
}
