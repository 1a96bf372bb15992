#include "runtime/parallel.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace tarstar {
namespace {

constexpr std::chrono::milliseconds kPollInterval{100};
constexpr std::size_t kWorkBetweenChecks = 10'000'000;

void (*interrupt_check)() = nullptr;
thread_local const Worker* current_worker = nullptr;
thread_local std::size_t unchecked_work = 0;

void check_now() {
  unchecked_work = 0;
  if (current_worker != nullptr) {
    current_worker->checkpoint();
  } else if (interrupt_check != nullptr) {
    interrupt_check();
  }
}

class Loop {
 public:
  using Task = std::function<void(std::size_t, const Worker&)>;

  Loop(std::size_t count, std::size_t threads, const Task& task)
      : count_(count), task_(task), slots_(threads) {
    threads_.reserve(threads);
  }

  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;

  // Also reached when the poll throws, so no thread outlives the loop.
  ~Loop() {
    stop_ = true;
    for (std::thread& thread : threads_) thread.join();
  }

  void run(const std::function<void(double)>& poll) {
    start_threads();
    while (!wait_for_threads()) {
      if (poll) poll(share_done());
    }
    if (error_) std::rethrow_exception(error_);
  }

 private:
  // A cache line each, as workers write here all the time.
  struct alignas(64) Slot {
    std::atomic<double> progress{0.0};
    std::atomic<std::size_t> finished{0};
  };

  void start_threads() {
    for (std::size_t id = 0; id < slots_.size(); ++id) {
      try {
        threads_.emplace_back([this, id] { work(id); });
      } catch (const std::system_error&) {
        // Fewer threads give the same result.
        if (threads_.empty()) throw;
        return;
      }
    }
  }

  void work(std::size_t id) {
    Slot& slot = slots_[id];
    const Worker worker(id, stop_, slot.progress);
    current_worker = &worker;
    std::exception_ptr error;
    try {
      for (std::size_t i = next_++; i < count_ && !stop_; i = next_++) {
        task_(i, worker);
        slot.progress = 0.0;
        ++slot.finished;
      }
    } catch (const Worker::Cancelled&) {
      error = nullptr;  // Whoever cancelled holds the reason.
    } catch (...) {
      error = std::current_exception();
      stop_ = true;
    }
    current_worker = nullptr;
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!error_) error_ = error;
    ++returned_;
    all_returned_.notify_one();
  }

  bool wait_for_threads() {
    std::unique_lock<std::mutex> lock(mutex_);
    return all_returned_.wait_for(
        lock, kPollInterval, [this] { return returned_ == threads_.size(); });
  }

  [[nodiscard]] double share_done() const {
    double done = 0.0;
    for (const Slot& slot : slots_) {
      done += static_cast<double>(slot.finished) + slot.progress;
    }
    return std::min(1.0, done / static_cast<double>(count_));
  }

  std::size_t count_;
  const Task& task_;
  std::vector<Slot> slots_;
  std::vector<std::thread> threads_;
  std::atomic<std::size_t> next_{0};
  std::atomic<bool> stop_{false};
  std::mutex mutex_;
  std::condition_variable all_returned_;
  std::size_t returned_ = 0;
  std::exception_ptr error_;
};

}  // namespace

void parallel_for(std::size_t count, const Runtime& runtime,
                  const std::function<void(std::size_t, const Worker&)>& task) {
  if (count == 0) return;
  // A run of loops that each end before their first poll must stop too.
  check_now();
  Loop loop(count, std::clamp<std::size_t>(runtime.threads, 1, count), task);
  loop.run(runtime.poll);
}

void note_work(std::size_t multiplications) {
  unchecked_work += multiplications;
  if (unchecked_work > kWorkBetweenChecks) check_now();
}

void set_interrupt_check(void (*check)()) { interrupt_check = check; }

void run_interruptibly(const Runtime& runtime,
                       const std::function<void(const Worker&)>& task) {
  parallel_for(1, runtime,
               [&task](std::size_t, const Worker& worker) { task(worker); });
}

}  // namespace tarstar
