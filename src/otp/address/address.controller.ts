import { Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, ExecutionContext, User } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { CodeSent } from '../codes/codes.dto.js';
import { AddressChangeRequestService } from './address-change-request.service.js';
import { AddressChange, AddressConfirmation } from './address-change.dto.js';
import { AddressChangeService } from './address-change.service.js';

@ApiTags('Account')
@MonbanController('users/me/email')
export class AddressController {
  constructor(
    private readonly requests: AddressChangeRequestService,
    private readonly changes: AddressChangeService,
  ) {}

  @Post()
  @Answers(202, 'Mail a code and link to the address that you want to change to', CodeSent)
  request(
    @Context() { principal }: ExecutionContext,
    @BodyOf(AddressChange) change: AddressChange,
    @Http() exchange: Exchange,
  ): Promise<CodeSent> {
    return this.requests.request(principal, change, exchange);
  }

  @Post('confirm')
  @Answers(200, 'Change your address, with the code or link that it was sent', User)
  confirm(
    @Context() { principal }: ExecutionContext,
    @BodyOf(AddressConfirmation) request: AddressConfirmation,
    @Http() exchange: Exchange,
  ): Promise<User> {
    return this.changes.confirm(principal, request, exchange);
  }
}
