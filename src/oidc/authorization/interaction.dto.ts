import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { BooleanField, Maybe } from '../../http/index.js';

export class Decision {
  @BooleanField() allow!: boolean;
}

export class AskingClient {
  @ApiProperty() clientId!: string;
  @ApiProperty() name!: string;
  @Maybe() uri!: string | null;
  @Maybe() policyUri!: string | null;
  @Maybe() tosUri!: string | null;
}

class ConsentingUser {
  @Maybe() email!: string | null;
  @Maybe() username!: string | null;
  @Maybe() displayName!: string | null;
}

class AskedApi {
  @ApiProperty() identifier!: string;
  @Maybe() name!: string | null;
}

/** What the page does next. */
export class Step {
  @ApiProperty({ enum: ['login', 'consent', 'done'] }) step!: 'login' | 'consent' | 'done';
  @ApiPropertyOptional({ type: AskingClient }) client?: AskingClient;

  @ApiPropertyOptional({ type: String, nullable: true }) loginHint?: string | null;
  @ApiPropertyOptional({ description: 'Someone is signed in, but a new sign-in is wanted' })
  again?: boolean;
  @ApiPropertyOptional({ description: 'A session at another provider must not stand in for it' })
  fresh?: boolean;

  @ApiPropertyOptional({ type: ConsentingUser }) user?: ConsentingUser;
  @ApiPropertyOptional({ type: [String] }) scopes?: string[];
  @ApiPropertyOptional({ type: AskedApi, nullable: true }) api?: AskedApi | null;

  @ApiPropertyOptional({ description: 'Where to send the browser' }) location?: string;
}
