// A fragment never leaves the browser, so the token is in no request line and no log.
const token = new URLSearchParams(location.hash.slice(1)).get("token");

/** The server answered, and said no. */
export class Refusal extends Error {}

/**
 * Gets a route, or posts to it if there is a body.
 * @template T
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function call(route, body) {
  const response = await fetch(route, {
    method: body ? "POST" : "GET",
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    body: body && JSON.stringify(body),
  });
  const answer = await response.json();
  if (!response.ok) throw new Refusal(answer.error);
  return answer;
}
