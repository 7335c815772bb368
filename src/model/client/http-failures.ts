import { APIConnectionTimeoutError, APIError } from 'openai';
import { z } from 'zod';
import { DEFAULT_MODELS, type ModelSettings } from '../settings.js';
import { ModelFailure } from './failure.js';

/** An answer with an error status. Its words may quote the prompt or the key: match them, never show them. */
export interface Refusal {
  readonly status: number;
  readonly complaint: string;
  readonly code: string | undefined;
  readonly retryAfterMs: number | undefined;
}

const refusalSchema = z.object({ status: z.number(), headers: z.instanceof(Headers) });
const causedError = z.object({ code: z.unknown().optional(), cause: z.unknown().optional() });
const jsonError = z.object({ name: z.literal('SyntaxError') });

export function refusalOf(error: unknown): Refusal | undefined {
  const parsed = refusalSchema.safeParse(error);
  if (!(error instanceof APIError) || !parsed.success) return undefined;
  return {
    status: parsed.data.status,
    complaint: [error.param, error.code, error.type, error.message].join(' '),
    code: /^[a-z_]{3,40}$/i.exec(error.code ?? '')?.[0],
    retryAfterMs: retryAfterOf(parsed.data.headers),
  };
}

function retryAfterOf(headers: Headers): number | undefined {
  const after = headers.get('retry-after') ?? '';
  const readings = [
    parseFloat(headers.get('retry-after-ms') ?? ''),
    parseFloat(after) * 1000,
    Date.parse(after) - Date.now(),
  ];
  return readings.find((milliseconds) => milliseconds >= 0);
}

/** Names the cause of a failed request, and its mend where the operator has one. */
export function failureOf(error: unknown, model: string, settings: ModelSettings): ModelFailure {
  // The SDK wraps what a token provider or `fetch` throws.
  if (error instanceof Error && error.cause instanceof ModelFailure) return error.cause;
  if (error instanceof APIConnectionTimeoutError) {
    return new ModelFailure('timeout', 'The model did not answer in time.');
  }
  const refusal = refusalOf(error);
  if (refusal) return failureOfRefusal(refusal, model, settings);
  if (jsonError.safeParse(error).success) return notTheApi();
  const code = systemCodeOf(error);
  return new ModelFailure(
    'unreachable',
    `The model's server could not be reached${code ? ` (${code})` : ''}.`,
  );
}

/** Such as `ENOTFOUND` or `CERT_HAS_EXPIRED`. Unlike the error's message, it holds no address. */
function systemCodeOf(error: unknown): string | undefined {
  const { code, cause } = causedError.safeParse(error).data ?? {};
  if (typeof code === 'string' && /^[A-Z_]+$/.test(code)) return code;
  return cause === undefined ? undefined : systemCodeOf(cause);
}

export function notTheApi(): ModelFailure {
  return new ModelFailure(
    'nonsense',
    "The model's server gave an invalid reply that is not the OpenAI API's.",
  );
}

function failureOfRefusal(refusal: Refusal, model: string, settings: ModelSettings): ModelFailure {
  const { status, complaint, code } = refusal;
  const http = `(${[`HTTP ${status}`, code].filter(Boolean).join(', ')})`;
  if (status === 402 || /insufficient_quota|billing_/.test(complaint)) {
    return new ModelFailure('quota', `The model's account is out of quota ${http}. Check its billing.`);
  }
  if (/content_filter|content_policy/.test(complaint)) {
    return new ModelFailure('filtered', `The provider's content filter refused the prompt ${http}.`);
  }
  if (status === 404 || status === 410 || /model_not_found|DeploymentNotFound|deprecated/.test(complaint)) {
    return new ModelFailure('unknown-model', describeUnknownModel(model, http, settings));
  }
  if (status === 401 || status === 403) {
    return new ModelFailure(
      'unauthorized',
      `The model's server refused the key ${http}. ${mendKey(settings)}`,
    );
  }
  if (status === 429) return new ModelFailure('rate-limited', `The model's rate limit was reached ${http}.`);
  if (status >= 500 || status === 408 || status === 409) {
    return new ModelFailure('server-error', `The model is unavailable: its server failed ${http}.`);
  }
  return new ModelFailure('bad-request', `The model's server refused the request ${http}.`);
}

function describeUnknownModel(model: string, http: string, { provider, models }: ModelSettings): string {
  const variable =
    model === models.everyday ? 'AI_MODEL' : model === models.deep ? 'AI_MODEL_DEEP' : 'AI_EMBEDDING_MODEL';
  const isDefault = model === DEFAULT_MODELS.everyday || model === DEFAULT_MODELS.deep;
  const mend =
    provider === 'azure'
      ? 'the name of a deployment, and check AZURE_OPENAI_ENDPOINT'
      : 'a model that the server has, and check OPENAI_BASE_URL';
  return `The ${isDefault ? 'default ' : ''}model \`${model}\` was not found ${http}; it may have been retired. Set ${variable} to ${mend}.`;
}

function mendKey({ provider, apiKey }: ModelSettings): string {
  if (provider === 'openai') return 'Check OPENAI_API_KEY.';
  return apiKey
    ? 'Check AZURE_OPENAI_API_KEY.'
    : 'Give the identity the role Cognitive Services OpenAI User.';
}
