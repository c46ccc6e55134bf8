import { ApiProperty } from '@nestjs/swagger';
import { ChoiceField, Field, Id, TextField, Time } from '../../../http/index.js';
import { PUBLIC_KEY_SIGNATURES, type PublicKeySignature } from '../../capabilities.js';
import { isAudience, isScopeToken, ListField } from '../fields.js';

export class Api {
  @Id() id!: string;
  @ApiProperty({ description: 'What clients give as audience' }) identifier!: string;
  @ApiProperty() name!: string;
  @ApiProperty({ type: [String] }) scopes!: string[];
  @ApiProperty({ enum: PUBLIC_KEY_SIGNATURES }) signingAlg!: PublicKeySignature;
  @Time() createdAt!: string;
}

/** The identifier stays, because clients and tokens refer to it. */
export class ApiEdit {
  @TextField(255, { optional: true }) name?: string;

  @ListField(isScopeToken, 'scope names, in ASCII without spaces or quotes', { optional: true })
  scopes?: string[];

  @ChoiceField(PUBLIC_KEY_SIGNATURES, { optional: true }) signingAlg?: PublicKeySignature;
}

export class ApiCreation extends ApiEdit {
  @Field({
    schema: { type: String, example: 'https://api.example.com' },
    normalise: (text) => text.trim(),
    accepts: isAudience,
    expected: '1 to 255 characters, without spaces',
  })
  identifier!: string;
}
