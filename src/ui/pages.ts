import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import { type Asset, type Bundle, readBundle } from './bundle.js';
import { policyFor, renderPage } from './page.js';

const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i;

/** Answers a `GET` under `/ui`: an asset, or else the page, whose script reads the address. */
@Injectable()
export class Pages {
  private bundle?: Promise<Bundle>;

  constructor(private readonly config: MonbanConfig) {}

  async answer(exchange: Exchange): Promise<void> {
    const { entry, assets } = await this.read();
    exchange.setHeader('x-content-type-options', 'nosniff');
    const assetRoot = `${this.config.basePath}/ui/assets/`;
    if (exchange.path.startsWith(assetRoot)) {
      return this.sendAsset(exchange, assets.get(exchange.path.slice(assetRoot.length)));
    }
    exchange.setHeader('content-security-policy', policyFor(this.config));
    // Links in mail carry their tokens in the address.
    exchange.setHeader('referrer-policy', 'no-referrer');
    exchange.setHeader('cache-control', 'no-store');
    exchange.send(200, 'text/html; charset=utf-8', renderPage(this.config, entry));
  }

  private sendAsset(exchange: Exchange, asset?: Asset): void {
    if (!asset) throw new MonbanError('not_found');
    const compress = ACCEPTS_GZIP.test(exchange.header('accept-encoding') ?? '');
    // The name holds a hash of the content.
    exchange.setHeader('cache-control', 'public, max-age=31536000, immutable');
    exchange.setHeader('vary', 'Accept-Encoding, Origin');
    if (compress) exchange.setHeader('content-encoding', 'gzip');
    exchange.send(200, asset.type, compress ? asset.gzipped : asset.plain);
  }

  /** On first use, so that a command that serves no page does not pay for it. */
  private read(): Promise<Bundle> {
    return (this.bundle ??= readBundle().catch((error: unknown) => {
      this.bundle = undefined;
      throw error;
    }));
  }
}
