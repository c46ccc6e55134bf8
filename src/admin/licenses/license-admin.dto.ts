import { type Tier, TIERS } from '../../config/index.js';
import type { License } from '../../context/index.js';
import { ChoiceField, PageQuery, TextField, TimeField, UuidField } from '../../http/index.js';
import { FeatureListField } from '../feature-fields.js';

const SUBJECT_TYPES = ['USER', 'TENANT'];
const APPLICATION_ID_LENGTH = 200;

export class LicenseQuery extends PageQuery {
  @ChoiceField(SUBJECT_TYPES, { optional: true }) subjectType?: License['subjectType'];
  @UuidField({ optional: true }) subjectId?: string;
  @TextField(APPLICATION_ID_LENGTH, { optional: true }) applicationId?: string;
}

export class LicenseGrant {
  @ChoiceField(SUBJECT_TYPES) subjectType!: License['subjectType'];
  @UuidField() subjectId!: string;
  @TextField(APPLICATION_ID_LENGTH) applicationId!: string;
  @ChoiceField(TIERS) tier!: Tier;
  @FeatureListField({ optional: true }) features?: string[];
  @TimeField({ nullable: true, description: 'Never, if left out' }) expiresAt?: string | null;
}
