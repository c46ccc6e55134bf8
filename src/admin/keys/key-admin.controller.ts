import { Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, ExecutionContext, Roles } from '../../context/index.js';
import { Answers, MonbanController, TextParam } from '../../http/index.js';
import { KeyDescription } from '../../keys/index.js';
import { KeyAdminService } from './key-admin.service.js';

@ApiTags('Administration')
@Roles('ROLE_SYSTEM_ADMIN')
@MonbanController('admin/keys')
export class KeyAdminController {
  constructor(private readonly keys: KeyAdminService) {}

  @Get()
  @Answers(200, 'List the signing keys', [KeyDescription])
  list(): Promise<KeyDescription[]> {
    return this.keys.list();
  }

  @Post('rotate')
  @Answers(200, 'Sign with the next keys from now on', [KeyDescription])
  rotate(@Context() context: ExecutionContext): Promise<KeyDescription[]> {
    return this.keys.rotate(context);
  }

  @Delete(':kid')
  @Answers(204, 'Withdraw a key at once; its tokens need a refresh')
  withdraw(@Context() context: ExecutionContext, @TextParam('kid') kid: string): Promise<void> {
    return this.keys.withdraw(kid, context);
  }
}
