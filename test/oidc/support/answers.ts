/** An OAuth response in a word or two: `200`, or `400 invalid_grant`. */
export const oauthOutcomeOf = ({ status, body }) =>
  status < 400 ? `${status}` : `${status} ${body.error}`;

export const oauthOutcome = async (response) => oauthOutcomeOf(await response);

/** How a call of `openid-client` went: `ok`, or the server's refusal. Its own objections are thrown. */
export async function answer(pending) {
  try {
    await pending;
    return 'ok';
  } catch (error) {
    const response = error.response ?? error.cause;
    if (!response?.status || response.ok) throw error;
    return `${response.status} ${error.error ?? (await response.json()).error}`;
  }
}

/** Counts words: `{ ok: 1, '400 invalid_grant': 19 }`. */
export function count(words) {
  const counts = {};
  for (const word of words) counts[word] = (counts[word] ?? 0) + 1;
  return counts;
}

/** The order of scopes means nothing. */
export const scopesOf = ({ scope }) => (scope ? scope.split(' ').sort() : []);

/** Leaves out what is `undefined`, which is how a test takes a default away. */
export const given = (values) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
