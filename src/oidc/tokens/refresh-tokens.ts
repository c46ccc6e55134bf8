import { Injectable } from '@nestjs/common';
import type { AdapterPayload, RefreshToken } from 'oidc-provider';
import { AuthAuditLogger } from '../../audit/index.js';
import { authTimeOf, judge, rotationsAfter } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { owesSecondFactor } from '../../context/index.js';
import { Database, type Queryable } from '../../database/index.js';
import { isUuid } from '../../http/index.js';
import { randomToken, Secrets } from '../../keys/index.js';
import { type Call, callOf, type EngineContext } from '../engine/call.js';
import { Consents } from '../grants/consents.js';
import { grantEvent } from '../grants/grant-event.js';
import { type Grant, Grants, type GrantStanding } from '../grants/grants.js';
import { invalidGrant } from '../oauth.error.js';
import { GrantFamilies } from './grant-families.js';
import { TokenGrants } from './token-grants.js';

/** The grant, the count of rotations, and a keyed hash of those and the grant's salt. */
const FORMAT = /^([^~]{36})~(0|[1-9]\d{0,8})~([\w-]{43})$/;

const signedPart = ({ id, refreshSalt }: Grant, counter: number) =>
  `${id} ${counter} ${refreshSalt}`;

/** A counter names one token for good, so it serves where the rules expect a hash. */
const named = (counter: number) => ({ hash: String(counter), counter });

const familyOf = ({ refreshCounter, deliveredCounter, rotations, now }: Grant) => ({
  ...named(refreshCounter),
  isDelivered: deliveredCounter >= refreshCounter,
  rotations,
  now,
});

/**
 * Clients' refresh tokens, under the rules of Monban's own. They are derived and never stored,
 * which lets racing callers be given the same successor.
 */
@Injectable()
export class RefreshTokens {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly secrets: Secrets,
    private readonly grants: Grants,
    private readonly tokenGrants: TokenGrants,
    private readonly families: GrantFamilies,
    private readonly consents: Consents,
    private readonly audit: AuthAuditLogger,
  ) {}

  async find(value: string, ctx: EngineContext): Promise<AdapterPayload | undefined> {
    const [, id, counter, mac = ''] = FORMAT.exec(value) ?? [];
    const standing = isUuid(id) ? await this.grants.standingOf(id) : undefined;
    if (!standing?.grant.refreshSalt) return undefined;
    const { grant, principal } = standing;
    const rotations = Number(counter);
    const isGenuine = this.secrets.isMacOf('oidc-refresh', signedPart(grant, rotations), mac);
    if (!isGenuine || grant.expiresAt <= grant.now) return undefined;
    if (ctx.oidc.route === 'introspection' && owesSecondFactor(principal)) return undefined;

    callOf(ctx).standing = standing;
    return {
      jti: value,
      rotations,
      grantId: grant.id,
      accountId: grant.userId,
      clientId: grant.clientId,
      scope: principal.scope,
      amr: grant.amr,
      authTime: authTimeOf(principal),
      sid: grant.sessionId,
      jkt: grant.refreshJkt ?? undefined,
      exp: Math.ceil(Date.now() / 1000 + grant.expiresAt - grant.now),
      // At the token endpoint, what a rotated token is worth is decided by `rotate`.
      consumed: ctx.oidc.route !== 'token' && rotations !== grant.refreshCounter,
    };
  }

  /** Resolves to the first token of a grant, or to the successor of the one presented. */
  async issue(token: RefreshToken, ctx: EngineContext): Promise<string> {
    const call = callOf(ctx);
    const presented = ctx.oidc.entities.RotatedRefreshToken;
    const grant = presented
      ? await this.rotate(presented.rotations ?? 0, call)
      : await this.start(token, call);
    const { id, refreshCounter: counter } = grant;
    return `${id}~${counter}~${this.secrets.mac('oidc-refresh', signedPart(grant, counter))}`;
  }

  private async start({ jkt }: RefreshToken, { standing }: Call): Promise<Grant> {
    const refreshSalt = randomToken();
    if (standing && (await this.families.start(standing.grant.id, refreshSalt, jkt))) {
      return { ...standing.grant, refreshSalt };
    }
    throw invalidGrant('grant_ended');
  }

  /** A caller that loses a race reads the grant again, and is judged by what the winner left. */
  private async rotate(counter: number, call: Call): Promise<Grant> {
    const { grace, maxCount = Infinity } = this.config.auth.refresh;
    while (call.standing) {
      const { standing } = call;
      const { grant } = standing;
      const verdict = judge(named(counter), familyOf(grant), grace);
      if (verdict === 'reuse') await this.tokenGrants.end(grant.id, 'refresh_reused', call);
      if (verdict === 'reuse' || verdict === 'unknown') throw invalidGrant(verdict);
      if (verdict === 'repeat') {
        await this.record(standing, call, 'within_grace', this.db);
        return grant;
      }
      if (counter >= maxCount) throw invalidGrant('max_count');

      const rotations = rotationsAfter(named(counter), familyOf(grant), grace);
      const hasWon = await this.db.transaction(async (tx) => {
        const isReissue = verdict === 'reissue';
        if (!(await this.families.advance(tx, standing, { rotations, isReissue }))) return false;
        await this.consents.markUsed(tx, grant);
        await this.record(standing, call, isReissue ? 'answer_lost' : undefined, tx);
        return true;
      });
      if (hasWon) return Object.assign(grant, { refreshCounter: grant.refreshCounter + 1 });
      call.standing = await this.grants.standingOf(grant.id);
    }
    throw invalidGrant('grant_ended');
  }

  private record({ grant }: GrantStanding, call: Call, reason: string | undefined, db: Queryable) {
    const event = grantEvent(grant);
    const details = { ...event.details, grantType: 'refresh_token', audience: grant.audience };
    return this.audit.record({ ...event, type: 'oidc_token', reason, details }, call.exchange, db);
  }
}
