import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Repeater } from '../database/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import { Keyring } from '../keys/index.js';
import { Log } from '../log/index.js';
import type { Fact } from '../verify/index.js';
import { EventStream } from './event-stream.js';
import { FeedAccess } from './feed-access.js';
import { Follower, type Round } from './follower.js';
import { type Head, Revocations } from './revocations.js';

/** Polling, because LISTEN does not pass through PgBouncer in transaction mode. */
const POLL_MS = 200;

/** One poll serves all of this instance's followers. When it fails they hear nothing, and so know. */
@Injectable()
export class Feed implements OnModuleDestroy {
  private followers: Follower[] = [];
  private isFailing = false;
  private readonly repeater = new Repeater(
    POLL_MS,
    () => this.poll(),
    (error) => this.report(error),
  );

  constructor(
    private readonly config: MonbanConfig,
    private readonly access: FeedAccess,
    private readonly revocations: Revocations,
    private readonly keyring: Keyring,
    private readonly log: Log,
  ) {}

  async follow(exchange: Exchange): Promise<void> {
    const pass = await this.access.passFor(exchange.header('authorization'));
    if (this.repeater.isStopped) throw new MonbanError('unavailable');
    const cursor = exchange.header('last-event-id');
    this.followers.push(new Follower(new EventStream(exchange), pass, cursor));
    this.repeater.runIn(0);
  }

  /** Nest calls this before it waits for open requests. */
  onModuleDestroy(): Promise<void> {
    for (const { stream } of this.followers) stream.end();
    return this.repeater.stop();
  }

  private async poll(): Promise<void> {
    this.followers = this.followers.filter(({ stream }) => stream.isOpen);
    // One that joins during the read may bring a later cursor from another instance, so it waits.
    const followers = [...this.followers];
    if (followers.length === 0) return;

    const time = Date.now() / 1000;
    const head = await this.revocations.head(followers.map(({ pass }) => pass));
    if (this.keyring.isBehind(head.keysStamp)) await this.keyring.reload();
    this.isFailing = false;

    const round = this.roundOf(head, time);
    const passes = new Set(head.passes);
    for (const follower of followers) {
      if (!passes.has(follower.pass)) follower.stream.end();
      else follower.catchUp(round).catch((error: unknown) => this.drop(follower, error));
    }
  }

  /** Followers that have caught up hold the same cursor, and so share one read. */
  private roundOf({ cursor, horizon }: Head, time: number): Round {
    const pages = new Map<string, Promise<Fact[]>>();
    return {
      cursor,
      keysStamp: this.keyring.stamp,
      keys: () => ({ keys: this.keyring.publicKeys().filter(({ use }) => use === 'sig') }),
      sync: { time, maxAge: this.config.auth.jwt.maxAge, horizon },
      page: (from, after) => {
        const name = [from, after?.kind, after?.subject].join(' ');
        const page = pages.get(name) ?? this.revocations.page(from, after);
        pages.set(name, page);
        return page;
      },
    };
  }

  private drop({ stream }: Follower, error: unknown): void {
    if (stream.isOpen) this.report(error);
    stream.end();
  }

  /** Once an outage, and not five times a second. */
  private report(err: unknown): void {
    if (!this.isFailing) this.log.warn('The feed of revocations could not be read', { err });
    this.isFailing = true;
  }
}
