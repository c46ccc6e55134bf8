import { Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../../context/index.js';
import type { Page } from '../../../database/index.js';
import {
  Answers,
  BodyOf,
  IdParam,
  MonbanController,
  PageOf,
  QueryOf,
  SearchQuery,
} from '../../../http/index.js';
import { ApiAdminService } from './api-admin.service.js';
import { Api, ApiCreation, ApiEdit } from './api.dto.js';
import { Apis } from './apis.js';

@ApiTags('Administration')
@Roles('ROLE_SYSTEM_ADMIN')
@MonbanController('admin/apis')
export class ApiAdminController {
  constructor(
    private readonly apis: Apis,
    private readonly admin: ApiAdminService,
  ) {}

  @Get()
  @Answers(200, 'List the APIs that clients can get tokens for', PageOf(Api))
  list(@QueryOf(SearchQuery) query: SearchQuery): Promise<Page<Api>> {
    return this.apis.list(query);
  }

  @Post()
  @Answers(201, 'Register an API', Api)
  create(@BodyOf(ApiCreation) api: ApiCreation): Promise<Api> {
    return this.admin.create(api);
  }

  @Get(':id')
  @Answers(200, 'Read an API', Api)
  read(@IdParam() id: string): Promise<Api> {
    return this.apis.get(id);
  }

  @Patch(':id')
  @Answers(200, 'Change an API', Api)
  update(@IdParam() id: string, @BodyOf(ApiEdit) edit: ApiEdit): Promise<Api> {
    return this.admin.update(id, edit);
  }

  @Delete(':id')
  @Answers(204, 'Delete an API; no more tokens are issued for it')
  delete(@IdParam() id: string): Promise<void> {
    return this.admin.delete(id);
  }
}
