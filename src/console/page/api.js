/** A GET, or with `input` a POST. A refusal is thrown, with the server's words. */
export async function api(path, input) {
  const response = await fetch(
    `${location.origin}/q/dev/api/${path}`,
    input && {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(input),
    },
  );
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}
