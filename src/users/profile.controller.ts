import { Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, ExecutionContext, ReadsProfile } from '../context/index.js';
import { Answers, MonbanController } from '../http/index.js';
import { Profile, profileOf } from './profile.dto.js';

/** A singleton, unlike its editing counterpart: every page load asks for this route. */
@ApiTags('Account')
@MonbanController('users/me')
export class ProfileController {
  @Get()
  @ReadsProfile()
  @Answers(200, 'Read your profile, current tenant and roles', Profile)
  read(@Context() context: ExecutionContext): Profile {
    return profileOf(context.principal);
  }
}
