import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Get } from '@nestjs/common';
import { ApiExcludeController, type OpenAPIObject } from '@nestjs/swagger';
import { MonbanConfig } from '../config/index.js';
import { Public } from '../context/index.js';
import { Exchange, Http, MonbanController } from '../http/index.js';
import { OpenApiDocument } from './openapi-document.js';

/** Swagger UI styles its elements inline, and draws its icons from `data:` addresses. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

const page = (basePath: string) => `<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Monban API</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="${basePath}/docs/swagger-ui.css">
  <div id="swagger-ui"></div>
  <script src="${basePath}/docs/swagger-ui-bundle.js"></script>
  <script src="${basePath}/docs/start.js"></script>
</html>
`;

/** "Try it out" repeats the CSRF cookie, so that it works under either auth method. */
const startScript = (basePath: string) => `SwaggerUIBundle({
  url: '${basePath}/openapi.json',
  dom_id: '#swagger-ui',
  validatorUrl: null,
  requestInterceptor(request) {
    const token = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]+)/);
    if (token) request.headers['X-CSRF-Token'] = token[1];
    return request;
  },
});
`;

async function sendAsset(exchange: Exchange, name: string, type: string): Promise<void> {
  const content = await readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`));
  exchange.setHeader('cache-control', 'public, max-age=3600');
  exchange.send(200, `${type}; charset=utf-8`, content);
}

@ApiExcludeController()
@MonbanController()
export class ApiDocsController {
  constructor(
    private readonly config: MonbanConfig,
    private readonly document: OpenApiDocument,
  ) {}

  @Get('openapi.json')
  @Public({ ignoreCredentials: true })
  openApi(): OpenAPIObject {
    return this.document.get();
  }

  @Get('docs')
  @Public({ ignoreCredentials: true })
  page(@Http({ answersItself: true }) exchange: Exchange): void {
    exchange.setHeader('content-security-policy', POLICY);
    exchange.send(200, 'text/html; charset=utf-8', page(this.config.basePath));
  }

  @Get('docs/start.js')
  @Public({ ignoreCredentials: true })
  start(@Http({ answersItself: true }) exchange: Exchange): void {
    exchange.send(200, 'text/javascript; charset=utf-8', startScript(this.config.basePath));
  }

  @Get('docs/swagger-ui-bundle.js')
  @Public({ ignoreCredentials: true })
  bundle(@Http({ answersItself: true }) exchange: Exchange): Promise<void> {
    return sendAsset(exchange, 'swagger-ui-bundle.js', 'text/javascript');
  }

  @Get('docs/swagger-ui.css')
  @Public({ ignoreCredentials: true })
  styles(@Http({ answersItself: true }) exchange: Exchange): Promise<void> {
    return sendAsset(exchange, 'swagger-ui.css', 'text/css');
  }
}
