import { z } from 'zod';
import { flag, integer, section, structured } from './value-types.js';

/** Plans and licence tiers share this ladder, lowest first. */
export const TIERS = ['free', 'basic', 'professional', 'enterprise'] as const;
export type Tier = (typeof TIERS)[number];

const STOCK_FEATURES = ['image_generation', 'audio_processing', 'advanced_ai', 'custom_model'];

interface StockPlan {
  apiRateLimit: number;
  maxStorageGb: number;
  maxUsers: number;
  /** How many of the stock features the plan includes, counted from the first. */
  features: number;
}

function plan(stock: StockPlan) {
  const features = Object.fromEntries(STOCK_FEATURES.map((name, i) => [name, i < stock.features]));
  return section({
    limits: section({
      apiRateLimit: integer(0).default(stock.apiRateLimit),
      maxStorageGb: integer(0).default(stock.maxStorageGb),
      maxUsers: integer(1).default(stock.maxUsers),
    }),
    features: structured(z.record(z.string(), flag(), 'must map feature names to true or false'))
      .prefault({})
      .transform((configured): Record<string, boolean> => ({ ...features, ...configured })),
  });
}

export const plansSchema = section({
  free: plan({ apiRateLimit: 600, maxStorageGb: 1, maxUsers: 5, features: 0 }),
  basic: plan({ apiRateLimit: 3000, maxStorageGb: 10, maxUsers: 25, features: 1 }),
  professional: plan({ apiRateLimit: 12_000, maxStorageGb: 100, maxUsers: 250, features: 3 }),
  enterprise: plan({ apiRateLimit: 60_000, maxStorageGb: 1000, maxUsers: 10_000, features: 4 }),
});
