import { type CanActivate, type ExecutionContext as Call, Injectable } from '@nestjs/common';
import {
  ExecutionContext,
  policyOf,
  type Principal,
  type RoutePolicy,
} from '../../context/index.js';
import { Exchange, MonbanError } from '../../http/index.js';
import { AuthMethod } from '../auth-method.js';
import { ApiAllowance } from './api-allowance.js';
import {
  checkRequirement,
  checkScope,
  checkSecondFactor,
  checkTenantHeader,
  checkTenantStatus,
} from './checks.js';
import { Guests } from './guests.js';

/** The one guard in front of every route, Monban's and a host app's. */
@Injectable()
export class AuthGuard implements CanActivate {
  constructor(
    private readonly method: AuthMethod,
    private readonly guests: Guests,
    private readonly allowance: ApiAllowance,
  ) {}

  async canActivate(call: Call): Promise<boolean> {
    const policy = policyOf(call.getClass(), call.getHandler());
    if (policy.credentials === 'ignored') return true;
    // Messages and sockets carry no credential that Monban reads, so only public handlers run.
    if (call.getType() !== 'http') return policy.credentials === 'optional';

    const exchange = Exchange.in(call);
    const context = ExecutionContext.of(exchange);
    try {
      context.fill(await this.identify(exchange, policy));
    } catch (error) {
      if (!MonbanError.isRefusal(error)) throw error;
      if (policy.credentials === 'optional') context.leaveEmpty(error);
      else if (!this.guests.mayEnter(exchange, policy, error)) throw error;
      else context.fillAsGuest(await this.guests.admit(call));
    }
    for (const requirement of policy.requirements) checkRequirement(context, requirement);
    if (policy.isMetered && context.currentTenant)
      await this.allowance.spend(context.currentTenant);
    return true;
  }

  /** The caller, if they may use the route at all. What the route requires of them is checked after. */
  async identify(exchange: Exchange, policy: RoutePolicy): Promise<Principal> {
    const principal = await this.method.authenticate(exchange);
    checkScope(principal, policy);
    checkTenantHeader(principal.tenant, exchange);
    checkTenantStatus(principal, policy);
    checkSecondFactor(principal, policy);
    return principal;
  }
}
