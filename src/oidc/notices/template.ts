/** The markup and class names are those of `Panel` in web/entry, whose stylesheet this loads. */
export const TEMPLATE = `<!doctype html>
<html lang="{{language}}">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <meta name="robots" content="noindex">
    <title>{{title}} · {{brand.name}}</title>
    <link rel="icon" href="{{icon}}">
    {{#stylesheets}}<link rel="stylesheet" href="{{.}}">{{/stylesheets}}
    <style>{{{style}}}</style>
  </head>
  <body>
    <div class="entry">
      <header>
        <span class="brand">
          {{#brand.logo}}<img src="{{.}}" alt="" height="32">{{/brand.logo}}
          {{^brand.logo}}<span class="brand-mark" data-initial="{{initial}}" aria-hidden="true"></span>{{/brand.logo}}
          <span class="brand-name">{{brand.name}}</span>
        </span>
      </header>
      <main>
        <div class="panel">
          <div class="panel-heading">
            <h1>{{title}}</h1>
            {{#leads}}<p class="muted">{{.}}</p>{{/leads}}
          </div>
          {{#problem}}
          <div class="alert tone-danger" lang="en">
            <div class="lines"><code>{{error}}</code> <span>{{description}}</span></div>
          </div>
          {{/problem}}
          {{#form}}
          <form class="stack" method="post" action="{{action}}">
            <input type="hidden" name="xsrf" value="{{xsrf}}">
            <button class="button primary" name="logout" value="yes">{{text.signOut}}</button>
            <button class="button secondary">{{text.stay}}</button>
          </form>
          {{/form}}
          {{#pages}}{{#onward}}<a class="button secondary" href="{{pages}}/">{{onward}}</a>{{/onward}}{{/pages}}
        </div>
      </main>
    </div>
  </body>
</html>
`;

/** For `ui.enabled: false`, when the stylesheet is not served. */
export const PLAIN_STYLE =
  'body{max-width:30rem;margin:4rem auto;padding:0 1rem;font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}' +
  'button{padding:.5rem 1rem;font:inherit}';
