// The project's runs, kept up to date while any is under way.
import { useState } from "preact/hooks";
import { type Job, get, isActive, post } from "../api";
import { usePolling } from "../hooks";

export interface Jobs {
  /** The newest first. */
  list: Job[];
  ranks: number;
  /** Saves the scene and starts "run", "resume", "precompute" or "post". */
  start(route: string, body?: object, job?: Job): Promise<Job>;
  stop(job: Job): Promise<void>;
}

export function useJobs(scene: string, ranks: number, save: () => Promise<void>): Jobs {
  const [list, setList] = useState<Job[]>([]);
  const refresh = async () => setList(await get<Job[]>("jobs", { scene }));
  usePolling(refresh, list.some(isActive), 700);
  return {
    list,
    ranks,
    async start(route, body, job) {
      if (route !== "post") await save();
      const started = await post<Job>(route, { scene, job: job?.number }, { ranks, ...body });
      await refresh();
      return started;
    },
    async stop(job) {
      await post("stop", { scene, job: job.number });
      await refresh();
    },
  };
}
