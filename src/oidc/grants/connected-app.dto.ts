import { ApiProperty } from '@nestjs/swagger';
import { Maybe, Time } from '../../http/index.js';

/** All that a user has granted one client. */
export class ConnectedApp {
  @ApiProperty() clientId!: string;
  @ApiProperty() clientName!: string;
  @Maybe() clientUri!: string | null;
  @ApiProperty() firstParty!: boolean;
  @ApiProperty({ type: [String] }) scopes!: string[];
  @ApiProperty({ type: [String] }) audiences!: string[];
  @Time() grantedAt!: string;
  @Time() lastUsedAt!: string;
}
