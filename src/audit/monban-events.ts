import { Injectable } from '@nestjs/common';
import { Log } from '../log/index.js';
import type { AuditEvent, AuditEventType, AuditSubjects } from './audit-event.js';

/** Something that has happened and been committed. Unlike in the audit log, `email` is not masked. */
export type MonbanEvent<Type extends AuditEventType> = AuditEvent & { type: Type } & Record<
    AuditSubjects[Type],
    string
  >;

type Listener = (event: AuditEvent) => unknown;

/**
 * Tells a host app what has happened on this instance, after the commit. A listener can neither
 * delay nor fail the request, and is not called again after a crash.
 *
 * @example
 * events.on('user_created', ({ userId }) => this.notes.addWelcomeNote(userId));
 */
@Injectable()
export class MonbanEvents {
  private readonly listeners = new Map<string, Set<Listener>>();

  constructor(private readonly log: Log) {}

  /** Listens for successes. Call the result to stop. */
  on<Type extends AuditEventType>(
    type: Type,
    listener: (event: MonbanEvent<Type>) => unknown,
  ): () => void {
    return this.add(`success ${type}`, listener as Listener);
  }

  /** Listens for refusals, such as a wrong password or a reused refresh token. */
  onFailure(type: AuditEventType, listener: Listener): () => void {
    return this.add(`failure ${type}`, listener);
  }

  /** @internal Listens for every type and outcome. */
  onAny(listener: Listener): () => void {
    return this.add('any', listener);
  }

  /** @internal */
  publish(event: AuditEvent): void {
    this.tell(`${event.outcome ?? 'success'} ${event.type}`, event);
    this.tell('any', event);
  }

  private tell(key: string, event: AuditEvent): void {
    for (const listener of this.listeners.get(key) ?? []) {
      Promise.resolve(event)
        .then(listener)
        .catch((err: unknown) =>
          this.log.error('An event listener failed', { type: event.type, err }),
        );
    }
  }

  private add(key: string, listener: Listener): () => void {
    const listeners = this.listeners.get(key) ?? new Set();
    this.listeners.set(key, listeners.add(listener));
    return () => void listeners.delete(listener);
  }
}
