import { type ArgumentsHost, Catch, type ExceptionFilter, Injectable } from '@nestjs/common';
import { DatabaseUnavailableError } from '../database/index.js';
import { Exchange } from './exchange.js';
import { MonbanError } from './monban.error.js';
import { ProblemResponder } from './problem-responder.js';

/** For Monban's own routes: every error becomes a problem document. */
@Catch()
@Injectable()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly responder: ProblemResponder) {}

  catch(error: unknown, host: ArgumentsHost): void {
    if (host.getType() !== 'http') throw error;
    this.responder.respond(Exchange.in(host), error);
  }
}

/** For a host app's routes: only Monban's refusals do, and the host's errors stay the host's. */
@Catch(MonbanError, DatabaseUnavailableError)
export class RefusalFilter extends ProblemFilter {}
