import { applyDecorators, HttpCode, type Type } from '@nestjs/common';
import { ApiOperation, ApiProperty, ApiResponse } from '@nestjs/swagger';

/** Sets a route's status, and describes the route in the OpenAPI document. */
export const Answers = (status: number, summary: string, type?: Type | [Type]) =>
  applyDecorators(HttpCode(status), ApiOperation({ summary }), ApiResponse({ status, type }));

// Short forms for describing an answer's properties in the OpenAPI document.

interface Options {
  nullable?: boolean;
  description?: string;
}

export const Id = (options?: Options) => ApiProperty({ type: String, format: 'uuid', ...options });

export const Time = (options?: Options) =>
  ApiProperty({ type: String, format: 'date-time', ...options });

/** Text or `null`. */
export const Maybe = (options?: Options) =>
  ApiProperty({ type: String, nullable: true, ...options });
