const REVOKED = '401 session_revoked';

/**
 * One session by the rules of docs/sessions-and-tokens.md. A credential is what one holder has:
 * a refresh token, and an access token's rotation and tenant. With a cookie, none of these matter.
 */
export class SessionModel {
  isLive = true;
  current = { rotation: 0 };
  lastRotated;
  withinGrace = new Set();
  /** The latest rotation whose access token has come back, and the latest that voided another. */
  delivered = 0;
  reissued = 0;

  constructor(
    public rules,
    public user,
    public tenant,
  ) {}

  credential() {
    return { token: this.current, tenant: this.tenant };
  }

  /** Names the rule that decides a refresh, and applies it. */
  refresh({ token }) {
    if (!this.isLive) return 'ended';
    if (!this.rules.rotates) return 'renewed';
    if (token === this.current) return this.rotate(token, 'rotated');
    if (this.rules.hasGrace && this.withinGrace.has(token)) return 'repeated';
    if (
      this.rules.hasGrace &&
      token === this.lastRotated &&
      this.delivered < this.current.rotation
    ) {
      this.reissued = this.current.rotation + 1;
      return this.rotate(token, 'reissued');
    }
    this.isLive = false;
    return 'reused';
  }

  rotate(token, rule) {
    this.lastRotated = token;
    this.withinGrace.add(token);
    this.current = { rotation: this.current.rotation + 1 };
    return rule;
  }

  /** How the guard turns the credential away, if it does. */
  use({ token }) {
    if (!this.isLive) return REVOKED;
    if (token.rotation < this.reissued) return '401 token_expired';
    this.delivered = Math.max(this.delivered, token.rotation);
  }

  tenantOf(credential) {
    return this.rules.rotates ? credential.tenant : this.tenant;
  }
}

export const REFRESH_REFUSALS = { ended: REVOKED, reused: '401 refresh_reused' };
