import { type ArgumentMetadata, type ArgumentsHost, createParamDecorator } from '@nestjs/common';

const MARK = 'monban:parameter';

/** A handler's parameter that Monban supplies. It is marked, so a host app's pipes pass it by. */
export const ownParameter = (
  read: (host: ArgumentsHost) => unknown,
  ...enhancers: ParameterDecorator[]
): ParameterDecorator => createParamDecorator((_: string, host) => read(host), enhancers)(MARK);

export const isOwnParameter = ({ type, data }: ArgumentMetadata): boolean =>
  type === 'custom' && data === MARK;
