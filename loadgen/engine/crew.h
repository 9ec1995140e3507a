/* Workers in processes of their own, each of which sends its report so far down a pipe. None
 * outlives the parent. */
#ifndef LOADGEN_ENGINE_CREW_H
#define LOADGEN_ENGINE_CREW_H

#include "loadgen/engine/worker.h"

/* Runs `job->workers` of them and merges their reports into a zeroed one. Worker w takes part
 * `job->part + w * job->parts` of `job->parts * job->workers`. One that dies or hangs is named in
 * `missing`, and its last snapshot stands for it. `job->progress` gets all of them merged. It fails
 * only if they cannot be started. */
bool crew_run(const worker_job *job, struct event_base *loop, load_report *report, sw_error *error);

#endif
