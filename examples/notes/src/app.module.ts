import { Module } from '@nestjs/common';
import { MonbanModule } from 'monban';
import { NoteStore } from './note-store.js';
import { NotesController } from './notes.controller.js';
import { NotesService } from './notes.service.js';

@Module({
  imports: [MonbanModule.forRoot({ brand: { name: 'Notes' } })],
  controllers: [NotesController],
  providers: [NotesService, NoteStore],
})
export class AppModule {}
