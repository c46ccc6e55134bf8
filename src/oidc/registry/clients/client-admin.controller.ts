import { Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Roles } from '../../../context/index.js';
import type { Page } from '../../../database/index.js';
import {
  Answers,
  BodyOf,
  MonbanController,
  PageOf,
  QueryOf,
  SearchQuery,
  TextParam,
} from '../../../http/index.js';
import { ClientAdminService } from './client-admin.service.js';
import { ClientCreation, ClientEdit, ClientRecord } from './client.dto.js';
import { Clients } from './clients.js';

@ApiTags('Administration')
@Roles('ROLE_SYSTEM_ADMIN')
@MonbanController('admin/clients')
export class ClientAdminController {
  constructor(
    private readonly clients: Clients,
    private readonly admin: ClientAdminService,
  ) {}

  @Get()
  @Answers(200, 'List OpenID Connect clients', PageOf(ClientRecord))
  list(@QueryOf(SearchQuery) query: SearchQuery): Promise<Page<ClientRecord>> {
    return this.clients.list(query);
  }

  @Post()
  @Answers(201, 'Register a client; its secret is shown only here', ClientRecord)
  create(@BodyOf(ClientCreation) client: ClientCreation): Promise<ClientRecord> {
    return this.admin.create(client);
  }

  @Get(':id')
  @Answers(200, 'Read a client', ClientRecord)
  read(@TextParam('id') id: string): Promise<ClientRecord> {
    return this.clients.get(id);
  }

  @Patch(':id')
  @Answers(200, 'Change a client; null brings back a default', ClientRecord)
  update(@TextParam('id') id: string, @BodyOf(ClientEdit) edit: ClientEdit): Promise<ClientRecord> {
    return this.admin.update(id, edit);
  }

  @Post(':id/secret')
  @Answers(200, 'Give a client a new secret; the old one stops working', ClientRecord)
  renewSecret(@TextParam('id') id: string): Promise<ClientRecord> {
    return this.admin.renewSecret(id);
  }

  @Delete(':id')
  @Answers(204, 'Delete a client, with its grants and tokens')
  delete(@TextParam('id') id: string): Promise<void> {
    return this.admin.delete(id);
  }
}
