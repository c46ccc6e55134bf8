import { Body, Controller, Delete, Get, Header, HttpCode, Param, Post } from '@nestjs/common';
import { Length } from 'class-validator';
import { RequireLicense, Roles } from 'monban';
import { NotesService } from './notes.service.js';

class NewNote {
  @Length(1, 1000) text!: string;
}

/** A route that declares nothing needs a signed-in user. */
@Controller('apps/notes/api')
export class NotesController {
  constructor(private readonly notes: NotesService) {}

  @Get('notes')
  list() {
    return this.notes.list();
  }

  @Post('notes')
  @Roles('ROLE_USER')
  add(@Body() { text }: NewNote) {
    return this.notes.add(text);
  }

  @Delete('notes/:id')
  @Roles('ROLE_USER')
  @HttpCode(204)
  remove(@Param('id') id: string) {
    this.notes.remove(id);
  }

  @Get('export')
  @RequireLicense('notes', 'professional')
  @Header('content-type', 'text/plain; charset=utf-8')
  export() {
    const texts = this.notes.list().map(({ text }) => text);
    return texts.join('\n\n');
  }
}
