// A prediction service that retrains in the background.
import Fastify from 'fastify';
import { UlmusError } from 'ulmus';

const STATUS = {
  INVALID_INPUT: 400,
  NUMERICAL_FAILURE: 422,
  OUT_OF_MEMORY: 413,
  NOT_FITTED: 503,
  ABORTED: 503,
};

/** A small body can hold very many short rows, so rows are limited too. Ulmus checks the rest. */
const bodyWith = (maxItems, ...required) => ({
  type: 'object',
  required,
  properties: { X: { type: 'array', maxItems } },
});

export function createApp(model) {
  const app = Fastify({ bodyLimit: 2 ** 20 });
  const closing = new AbortController();
  let training = null;

  app.post('/predict', { schema: { body: bodyWith(10_000, 'X') } }, async ({ body }) => ({
    labels: await model.predictAsync(body.X),
  }));

  // Until the fit ends, the model answers from its old state. A failed fit changes nothing.
  app.post(
    '/retrain',
    { bodyLimit: 2 ** 22, schema: { body: bodyWith(50_000, 'X', 'y') } },
    async ({ body }, reply) => {
      if (training) return reply.code(409).send({ message: 'A retrain is already running' });
      training = { stage: 'preparing', fraction: 0 };
      const onProgress = (progress) => Object.assign(training, progress);
      try {
        await model.fitAsync(body.X, body.y, { signal: closing.signal, onProgress });
        return model.report;
      } finally {
        training = null;
      }
    },
  );

  app.get('/status', async () => ({ fitted: model.isFitted, training }));

  app.setErrorHandler((error, _, reply) => {
    const status = error instanceof UlmusError ? STATUS[error.code] : error.statusCode;
    reply.code(status ?? 500).send({ code: error.code, message: error.message });
  });
  app.addHook('preClose', async () => closing.abort());
  return app;
}
