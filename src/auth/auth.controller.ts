import { Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Context,
  EvenIfSuspended,
  ExecutionContext,
  Public,
  ReadsProfile,
} from '../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../http/index.js';
import {
  Auth,
  CsrfToken,
  LogoutRequest,
  Me,
  meOf,
  RefreshRequest,
  TenantSwitch,
} from './auth.dto.js';
import { Csrf } from './csrf.js';
import { LogoutService } from './logout.service.js';
import { RefreshService } from './refresh.service.js';
import { TenantSwitchService } from './tenant-switch.service.js';

@ApiTags('Sign-in')
@MonbanController('auth')
export class AuthController {
  constructor(
    private readonly refreshes: RefreshService,
    private readonly logouts: LogoutService,
    private readonly switches: TenantSwitchService,
    private readonly csrf: Csrf,
  ) {}

  @Post('refresh')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Renew the session, by its cookie or refresh token', Auth)
  refresh(
    @BodyOf(RefreshRequest, { required: false }) request: RefreshRequest,
    @Http() exchange: Exchange,
  ): Promise<Auth> {
    return this.refreshes.refresh(request, exchange);
  }

  @Post('logout')
  @Public({ ignoreCredentials: true })
  @Answers(204, 'End this session, if there is one')
  logout(
    @BodyOf(LogoutRequest, { required: false }) request: LogoutRequest,
    @Http() exchange: Exchange,
  ): Promise<void> {
    return this.logouts.logout(request, exchange);
  }

  @Get('csrf')
  @Public({ ignoreCredentials: true })
  @Answers(200, "Get the CSRF token of your cookie's session", CsrfToken)
  async csrfToken(@Http() exchange: Exchange): Promise<CsrfToken> {
    const state = await this.logouts.browserSession(exchange);
    return { csrfToken: this.csrf.issue(exchange, state) };
  }

  @Get('me')
  @ReadsProfile()
  @Answers(200, 'Read your user, tenant, roles, licences and session', Me)
  me(@Context() { principal }: ExecutionContext): Me {
    return meOf(principal);
  }

  @Post('switch-tenant')
  @EvenIfSuspended()
  @Answers(200, 'Act in another of your tenants', Auth)
  switchTenant(
    @Context() { principal }: ExecutionContext,
    @BodyOf(TenantSwitch) { tenantId }: TenantSwitch,
    @Http() exchange: Exchange,
  ): Promise<Auth> {
    return this.switches.switchTo(tenantId, principal, exchange);
  }
}
