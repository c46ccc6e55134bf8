FROM node:24-slim AS base
WORKDIR /app

# No package needs to run code to install: every native one ships prebuilt.
FROM base AS dependencies
COPY package.json package-lock.json .npmrc ./
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund

FROM base AS build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build

FROM base
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
COPY package.json LICENSE ./
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /app/dist dist
# The code stays root's, so the server cannot change it. Only development writes to /data.
RUN ln -s /app/dist/src/cli/main.js /usr/local/bin/monban && install -d -o node -g node /data
# The user `node`, by number so that Kubernetes can check runAsNonRoot.
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD node -e "fetch('http://127.0.0.1:$PORT$BASE_PATH/auth/health/live').then((r) => process.exit(r.ok ? 0 : 1))"
ENTRYPOINT ["monban"]
CMD ["serve"]
