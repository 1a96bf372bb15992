// runtime/parallel.h: the parallel loop, with progress and cancellation.
//
// Threads are started for one loop and joined at its end. No pool outlives a
// call, which is why the loop works inside a forked process.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#include "runtime/isa.h"

namespace tarstar {

struct Runtime {
  std::size_t threads = 1;
  Isa isa = Isa::kBaseline;
  // Called on the main thread ten times a second with the share of the loop
  // that is done. It cancels the loop by throwing. May be empty.
  std::function<void(double)> poll;
};

// What a task knows about the thread that runs it.
class Worker {
 public:
  Worker(std::size_t id, const std::atomic<bool>& stop,
         std::atomic<double>& progress)
      : id_(id), stop_(&stop), progress_(&progress) {}

  // Below Runtime::threads: an index for scratch space, never for a result.
  [[nodiscard]] std::size_t id() const { return id_; }

  // Unwinds the task if the loop was cancelled. It costs one load: call it at
  // least every few milliseconds.
  void checkpoint() const {
    if (stop_->load(std::memory_order_relaxed)) throw Cancelled{};
  }

  // The same, for a long task that knows which share of itself is done.
  void checkpoint(double share) const {
    progress_->store(share, std::memory_order_relaxed);
    checkpoint();
  }

  struct Cancelled {};

 private:
  std::size_t id_;
  const std::atomic<bool>* stop_;
  std::atomic<double>* progress_;
};

// Runs task(0), ..., task(count - 1) on worker threads while the calling thread
// polls. Each task must write to its own slot. An exception from a task or from
// the poll stops the others, and is rethrown after the join.
void parallel_for(std::size_t count, const Runtime& runtime,
                  const std::function<void(std::size_t, const Worker&)>& task);

// For a loop that is given no Worker, and may run on any thread: notes that it
// has done about so many multiplications. Every few milliseconds' worth, it is
// a checkpoint in a task, and on the main thread it calls the interrupt check.
void note_work(std::size_t multiplications);

// Sets the main thread's interrupt check, which cancels by throwing.
void set_interrupt_check(void (*check)());

// Runs one task that may be long, so that the user can interrupt it.
void run_interruptibly(const Runtime& runtime,
                       const std::function<void(const Worker&)>& task);

}  // namespace tarstar
