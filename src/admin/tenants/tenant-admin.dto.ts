import { type Tier, TIERS } from '../../config/index.js';
import type { Tenant } from '../../context/index.js';
import {
  BooleanField,
  ChoiceField,
  CursorField,
  Field,
  IntegerField,
  NestedField,
  SearchQuery,
  TextField,
} from '../../http/index.js';
import { isSlug } from '../../tenants/index.js';
import { NAME_LENGTH } from '../../users/index.js';
import { FeatureSwitchesField } from '../feature-fields.js';

const LARGEST_LIMIT = 1_000_000_000;

/** A DNS label, so that a host app can use it as a subdomain. */
const SlugField = () =>
  Field(
    {
      schema: { type: String, example: 'acme-inc' },
      normalise: (text) => text.trim().toLowerCase(),
      accepts: isSlug,
      expected: '1 to 63 letters, digits or hyphens, with no hyphen at either end',
    },
    { optional: true },
  );

class LimitOverrides {
  @IntegerField(0, LARGEST_LIMIT, { nullable: true }) apiRateLimit?: number | null;
  @IntegerField(0, LARGEST_LIMIT, { nullable: true }) maxStorageGb?: number | null;
  @IntegerField(1, LARGEST_LIMIT, { nullable: true }) maxUsers?: number | null;
}

const MERGED = {
  optional: true,
  description: "Merged key by key; null returns to the plan's value",
};

class TenantFields {
  @SlugField() slug?: string;
  @ChoiceField(TIERS, { optional: true }) plan?: Tier;
  @ChoiceField(['active', 'suspended'], { optional: true }) status?: Tenant['status'];
  @BooleanField({ optional: true }) requireMfa?: boolean;
  @NestedField(LimitOverrides, MERGED) limits?: LimitOverrides;
  @FeatureSwitchesField(MERGED) features?: Record<string, boolean | null>;
}

export class TenantCreation extends TenantFields {
  @TextField(NAME_LENGTH) tenantName!: string;
}

export class TenantEdit extends TenantFields {
  @TextField(NAME_LENGTH, { optional: true }) tenantName?: string;
}

export class TenantQuery extends SearchQuery {
  @CursorField('uuid', 'match') override cursor?: string = undefined;
}
