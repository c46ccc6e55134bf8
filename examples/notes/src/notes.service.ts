import { randomUUID } from 'node:crypto';
import { ForbiddenException, Injectable, NotFoundException } from '@nestjs/common';
import { ExecutionContext } from 'monban';
import { type Note, NoteStore } from './note-store.js';

/** No method takes a tenant or a user, so no caller can name the wrong one. */
@Injectable()
export class NotesService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly store: NoteStore,
  ) {}

  list(): Note[] {
    return [...this.notes().values()];
  }

  add(text: string): Note {
    const note = { id: randomUUID(), text, authorId: this.context.principal.user.userId };
    this.notes().set(note.id, note);
    return note;
  }

  remove(id: string): void {
    const note = this.notes().get(id);
    if (!note) throw new NotFoundException();
    const isAuthor = note.authorId === this.context.getCurrentUserId();
    if (!isAuthor && !this.context.hasTenantAdminRole()) throw new ForbiddenException();
    this.notes().delete(id);
  }

  private notes() {
    const tenantId = this.context.getCurrentTenantId();
    if (!tenantId) throw new ForbiddenException('Join a tenant first');
    return this.store.of(tenantId);
  }
}
