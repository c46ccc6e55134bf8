import { Injectable } from '@nestjs/common';
import { ExecutionContext } from '../context/index.js';
import { MonbanError } from '../http/index.js';

/**
 * How far the calling admin reaches: a system admin everywhere, a tenant admin only into their
 * current tenant. Whatever lies outside it is a 404, the same as if it did not exist.
 */
@Injectable()
export class Reach {
  constructor(private readonly context: ExecutionContext) {}

  /** The tenant to keep a query to, given the one asked for. `undefined` is all of them. */
  tenantFilter(asked?: string): string | undefined {
    if (this.context.hasSystemAdminRole()) return asked;
    const own = this.context.getCurrentTenantId();
    if (!own || (asked ?? own) !== own) throw new MonbanError('not_found');
    return own;
  }

  assertTenant(tenantId: string): void {
    this.tenantFilter(tenantId);
  }
}
