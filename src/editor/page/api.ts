// Requests to the editor's server. Each carries the page's own query: the token, and the language.
import { t } from './words.js';

export const addressOf = (path: string): string => path + location.search;

async function send(path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const request = body && { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(addressOf(path), { ...request, signal }).catch(() => {
    throw new Error(t`The editor has stopped. To keep your changes, download a copy.`);
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function ask<T>(path: string, body?: object): Promise<T> {
  return (await (await send(path, body)).json()) as T;
}

/** Hears each line of a job's news, until it ends or is aborted. Its failure is thrown. */
export async function follow<News extends { failure?: string }>(
  path: string,
  body: object,
  signal: AbortSignal,
  hear: (news: News) => void,
): Promise<void> {
  try {
    const reader = (await send(path, body, signal)).body!.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let part = await reader.read(); !part.done && !signal.aborted; part = await reader.read()) {
      const lines = (rest + part.value).split('\n');
      rest = lines.pop()!;
      for (const news of lines.map((line) => JSON.parse(line) as News)) {
        if (news.failure) throw new Error(news.failure);
        hear(news);
      }
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
