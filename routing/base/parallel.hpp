// Runs independent jobs on several threads.
#pragma once

#include <cstddef>
#include <functional>

namespace rahyab {

/// `wanted`, or the number of cores when `wanted` is 0.
int thread_count(int wanted);

/// Calls `job(index, worker)` for each index below `count`, with `worker` below
/// thread_count(threads). The first exception stops the rest and is thrown again here.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t, int)>& job);

}  // namespace rahyab
