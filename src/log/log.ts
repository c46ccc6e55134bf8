import { Injectable } from '@nestjs/common';
import { type Logger, pino } from 'pino';
import { MonbanConfig } from '../config/index.js';

type Fields = Record<string, unknown>;

/**
 * Drivers hang statements, parameters and URLs on their errors, so only the name, code, message
 * and stack are kept.
 */
function describeError(error: unknown): Fields {
  if (typeof error !== 'object' || error === null) return { message: String(error) };
  const { name, code, message, stack, cause } = error as NodeJS.ErrnoException;
  return { name, code, message, stack, cause: cause ? describeError(cause) : undefined };
}

/** Monban's log: one JSON object a line, on standard output. Pass an error as the field `err`. */
@Injectable()
export class Log {
  private readonly logger: Logger;

  constructor(config: MonbanConfig) {
    this.logger = pino(
      {
        name: 'monban',
        level: config.log.level,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
        serializers: { err: describeError },
      },
      process.stdout,
    );
  }

  debug(message: string, fields: Fields = {}): void {
    this.logger.debug(fields, message);
  }

  info(message: string, fields: Fields = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: Fields = {}): void {
    this.logger.warn(fields, message);
  }

  error(message: string, fields: Fields = {}): void {
    this.logger.error(fields, message);
  }
}
