import type { Wording } from './messages.js';

/** The Mustache templates of a mail's three parts, named by their files' endings. */
export interface Parts {
  subject: string;
  txt: string;
  html: string;
}

/** The code has a line to itself, which is where mail apps look for one to offer. */
const text = ({ intro, action, outro }: Wording) =>
  `${intro}\n\n{{#code}}\n{{code}}\n\n{{/code}}\n${action ? `${action}:\n{{link}}\n\n` : ''}${outro}\n`;

const button = (action: string) =>
  `<p style="margin:24px 0"><a href="{{link}}" style="display:inline-block;padding:12px 20px;border-radius:8px;background:{{color}};color:white;font-weight:600;text-decoration:none">${action}</a></p>`;

/** Styles are inline, and nothing is loaded, because mail apps drop everything else. */
const html = ({ subject, intro, action, outro }: Wording) => `<!doctype html>
<html lang="{{language}}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${subject}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f4f5;color:#18181b;font:16px/1.6 system-ui,sans-serif">
<div style="max-width:480px;margin:auto;padding:32px;border-radius:12px;background:white">
<p style="margin:0 0 24px;color:{{color}};font-size:20px;font-weight:700">{{brand}}</p>
<p>${intro}</p>
{{#code}}<p style="margin:24px 0;font:700 32px/1.2 ui-monospace,monospace;letter-spacing:6px">{{code}}</p>{{/code}}
${action ? button(action) : ''}
<p style="margin:0;color:#52525b;font-size:14px">${outro}</p>
</div>
</body>
</html>
`;

export const layOut = (wording: Wording): Parts => ({
  subject: wording.subject,
  txt: text(wording),
  html: html(wording),
});
