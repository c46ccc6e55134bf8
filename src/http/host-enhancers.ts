import type { NestInterceptor, PipeTransform } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { isMonbanRoute } from './monban-controller.js';
import { isOwnParameter } from './own-parameter.js';

const forHostParameters = (pipe: PipeTransform): PipeTransform => ({
  transform: (value: unknown, parameter): unknown =>
    isOwnParameter(parameter) ? value : pipe.transform(value, parameter),
});

const forHostRoutes = (interceptor: NestInterceptor): NestInterceptor => ({
  intercept: (call, next) =>
    isMonbanRoute(call) ? next.handle() : interceptor.intercept(call, next),
});

function wrapEach<T>(list: T[], wrap: (item: T) => T): void {
  list.splice(0, list.length, ...list.filter(Boolean).map(wrap));
}

/**
 * Keeps a host app's global pipes and interceptors to what the host wrote. They would otherwise
 * trim a password, wrap an Auth answer, or serve one user's `/users/me` to another from a cache.
 */
export function confineHostEnhancers(application: ApplicationConfig): void {
  wrapEach(application.getGlobalPipes(), forHostParameters);
  wrapEach(application.getGlobalInterceptors(), forHostRoutes);
}
