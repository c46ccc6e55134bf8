import { Injectable } from '@nestjs/common';
import type { InteractionResults } from 'oidc-provider';
import { owesSecondFactor, type Principal } from '../../context/index.js';
import { Consents } from '../grants/consents.js';
import type { AuthorizationRequest } from './authorization-request.js';

/** Whether the browser's session is the sign-in that the request asks for. */
export const isSignedInFor = (
  { signedInAfter = 0, userId }: AuthorizationRequest,
  browser: Principal | undefined,
): browser is Principal =>
  browser !== undefined &&
  !owesSecondFactor(browser) &&
  Date.parse(browser.session.createdAt) / 1000 >= signedInAfter &&
  browser.user.userId === (userId ?? browser.user.userId);

/** What stands between a request and its code. The engine and the page both ask here. */
@Injectable()
export class Requirements {
  constructor(private readonly consents: Consents) {}

  /** @param result what has been decided on the page for this very request. */
  async lacksConsent(
    request: AuthorizationRequest,
    { user: { userId } }: Principal,
    result?: InteractionResults,
  ): Promise<boolean> {
    if (request.consent === 'trusted') return false;
    if (request.consent === 'always' && result?.consentedBy !== userId) return true;
    return !(await this.consents.cover({ ...request, userId }));
  }
}
