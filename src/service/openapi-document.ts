import { type INestApplication, Injectable } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModuleRef } from '@nestjs/core';
import {
  ApiProperty,
  DocumentBuilder,
  getSchemaPath,
  type OpenAPIObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { COOKIE_NAMES } from '../auth/index.js';
import { MonbanConfig, VERSION } from '../config/index.js';
import { policyOf } from '../context/index.js';
import { OwnRoutes, PROBLEMS } from '../http/index.js';

class FieldError {
  @ApiProperty() field!: string;
  @ApiProperty() message!: string;
}

class Problem {
  @ApiProperty() type!: string;
  @ApiProperty() title!: string;
  @ApiProperty() status!: number;
  @ApiProperty({ enum: Object.keys(PROBLEMS) }) code!: string;
  @ApiProperty() detail!: string;
  @ApiProperty() requestId!: string;
  @ApiProperty({ type: [FieldError], required: false }) errors?: FieldError[];
}

const PROBLEM_RESPONSE = {
  description: 'An RFC 9457 problem document',
  content: { 'application/problem+json': { schema: { $ref: getSchemaPath(Problem) } } },
};

/** Describes Monban's own routes. Which of them are public is read from the guard's own policies. */
@Injectable()
export class OpenApiDocument {
  private document?: OpenAPIObject;

  constructor(
    private readonly config: MonbanConfig,
    private readonly routes: OwnRoutes,
    private readonly moduleRef: ModuleRef,
    private readonly application: ApplicationConfig,
    private readonly adapterHost: HttpAdapterHost,
  ) {}

  /** Built on first use, so that it adds nothing to the start. */
  get(): OpenAPIObject {
    return (this.document ??= this.build());
  }

  private build(): OpenAPIObject {
    const document = SwaggerModule.createDocument(this.app(), this.heading(), {
      include: this.routes.modules,
      extraModels: [Problem],
    });
    for (const { method, path, controller, handler } of this.routes.all) {
      const operation =
        document.paths[path.replace(/:(\w+)/g, '{$1}')]?.[method.toLowerCase() as 'get'];
      if (!operation) continue;
      operation.responses.default = PROBLEM_RESPONSE;
      const isPublic = policyOf(controller, handler).credentials !== 'required';
      operation.security = isPublic ? [] : [{ [this.config.auth.method]: [] }];
    }
    return document;
  }

  private heading() {
    const builder = new DocumentBuilder()
      .setTitle('Monban')
      .setDescription('Sign-in, tenants and licences.')
      .setVersion(VERSION);
    if (this.config.auth.method === 'jwt') return builder.addBearerAuth(undefined, 'jwt').build();
    return builder.addCookieAuth(COOKIE_NAMES.session, undefined, 'session').build();
  }

  /** The parts of an application that the scanner reads. A module is never handed the whole. */
  private app(): INestApplication {
    const { container } = this.moduleRef as unknown as { container: unknown };
    const getHttpAdapter = () => this.adapterHost.httpAdapter;
    return { container, config: this.application, getHttpAdapter } as unknown as INestApplication;
  }
}
