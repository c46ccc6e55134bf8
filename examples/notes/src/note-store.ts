import { Injectable } from '@nestjs/common';
import { MonbanEvents } from 'monban';

export interface Note {
  id: string;
  text: string;
  authorId: string;
}

/** In memory, to keep the example short. A real app has tables of its own, keyed by tenant. */
@Injectable()
export class NoteStore {
  private readonly byTenant = new Map<string, Map<string, Note>>();

  constructor(events: MonbanEvents) {
    events.on('tenant_deleted', ({ tenantId }) => this.byTenant.delete(tenantId));
  }

  of(tenantId: string): Map<string, Note> {
    const notes = this.byTenant.get(tenantId) ?? new Map<string, Note>();
    this.byTenant.set(tenantId, notes);
    return notes;
  }
}
