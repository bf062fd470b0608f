// The loop over a batch of frames: parallel work, results in order, and a progress bar.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "cli/framework/console.h"
#include "core/thread_pool.h"

namespace sigmaray {

// Calls `work(index)` on the pool's threads and hands what it returns to `deliver`, in order and on
// the caller's thread. At most `backlog` returns a thread wait in memory. `deliver` may print.
template <typename Work, typename Deliver>
void run_batch(std::size_t count, ThreadPool& pool, std::size_t backlog, const Work& work,
               const Deliver& deliver) {
  const Progress progress(count);
  const std::size_t round = backlog * static_cast<std::size_t>(pool.size());
  for (std::size_t first = 0; first < count; first += round) {
    progress.show(first);
    std::vector<decltype(work(first))> items(std::min(round, count - first));
    if (items.size() == 1) {
      items[0] = work(first);  // leaves the pool free for the work within one frame
    } else {
      pool.for_each(items.size(), [&](std::size_t i, int) { items[i] = work(first + i); });
    }
    for (auto& item : items) deliver(std::move(item));
  }
}

}  // namespace sigmaray
