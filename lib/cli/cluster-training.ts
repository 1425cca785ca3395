// `train --cluster`.
import { type ClusterProgress, RUN_RULES, runRecipe } from '../cluster/coordinator.js';
import { readOptions } from '../options.js';
import type { Pipeline } from '../workflow/pipeline.js';
import type { Flags } from './options/rule-flags.js';
import type { Session } from './session.js';
import { recipeOfFlags } from './shard-recipe.js';

export async function fitOnCluster(
  files: readonly string[],
  flags: Flags,
  session: Session,
): Promise<Pipeline> {
  let last: ClusterProgress | undefined;
  const onProgress = (progress: ClusterProgress): void => {
    const { stage, fraction, shards, workers } = progress;
    if (workers === 0 && last?.workers !== 0)
      session.notify('No worker is connected. The run waits for "ulmus worker".');
    // A log gets a line for each tenth of the run, where a terminal has a bar.
    if (!process.stderr.isTTY && Math.floor(10 * fraction) > Math.floor(10 * (last?.fraction ?? 0)))
      session.notify(
        `${Math.round(100 * fraction)}% ${stage}: ${shards} of ${files.length} shards`,
      );
    session.progress(progress);
    last = progress;
  };
  const options = {
    redis: flags.cluster,
    folder: flags.folder,
    signal: session.signal,
    onProgress,
  };
  const call = readOptions(RUN_RULES, options, 'train');
  return runRecipe(await recipeOfFlags(files, flags, session), call);
}
