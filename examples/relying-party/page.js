import Mustache from 'mustache';

const PAGE = `<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Example app</title>
  <style>
    body { max-width: 40rem; margin: 3rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui; }
    pre { white-space: pre-wrap; overflow-wrap: anywhere; }
  </style>
  <main>
    <h1>Example app</h1>
    {{#problem}}<p role="alert">{{.}}</p>{{/problem}}
    {{#claims}}
    <p>Signed in as {{name}}</p>
    <pre>{{json}}</pre>
    <p>Refreshes: {{refreshes}}</p>
    <form method="post">
      <button formaction="/refresh">Refresh</button>
      <button formaction="/logout">Sign out</button>
    </form>
    <p><a href="/login?prompt=login">Sign in again</a></p>
    {{/claims}}
    {{^claims}}<p><a href="/login">Sign in</a></p>{{/claims}}
  </main>
</html>
`;

export function page({ claims, refreshes, problem }) {
  const name = claims?.email ?? claims?.sub;
  const shown = claims && { name, json: JSON.stringify(claims, null, 2) };
  return Mustache.render(PAGE, { claims: shown, refreshes, problem });
}
