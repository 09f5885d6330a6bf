// Reads event streams on a thread of its own, so that reading them does not delay the requests that are timed.
export interface Listener {
  url: string;
  token: string;
}

let bytes = 0;

async function listen({ url, token }: Listener): Promise<void> {
  const response = await fetch(url, { headers: { Authorization: `Bearer ${token}` } });
  for await (const chunk of response.body!) bytes += chunk.length;
}

// It answers each message with the bytes that have come so far. A stream that breaks shows in the server's metrics.
const thread = self as unknown as MessagePort;
thread.onmessage = ({ data }: MessageEvent<Listener[]>) => {
  for (const listener of data) listen(listener).catch(() => {});
  thread.postMessage(bytes);
};
