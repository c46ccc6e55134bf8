import { Patch } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Answers, BodyOf, MonbanController } from '../http/index.js';
import { ProfileEditingService } from './profile-editing.service.js';
import { Profile, ProfileChanges } from './profile.dto.js';

@ApiTags('Account')
@MonbanController('users/me')
export class ProfileEditingController {
  constructor(private readonly editing: ProfileEditingService) {}

  @Patch()
  @Answers(200, 'Change your profile', Profile)
  update(@BodyOf(ProfileChanges) changes: ProfileChanges): Promise<Profile> {
    return this.editing.update(changes);
  }
}
