#include "runtime/pool.h"

#include <chrono>
#include <condition_variable>
#include <exception>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "runtime/blas_runtime.h"
#include "runtime/error.h"
#include "runtime/monitor.h"

namespace ulmus {
namespace {

using Lock = std::unique_lock<std::mutex>;
using Task = std::function<void(size_t)>;

constexpr std::chrono::milliseconds kCancellationPoll{10};

std::exception_ptr abortError() {
  return std::make_exception_ptr(Error("ABORTED", "The operation was aborted"));
}

thread_local bool insideTask = false;

void runTask(const Task& task, size_t index) {
  struct Scope {
    Scope() { insideTask = true; }
    ~Scope() { insideTask = false; }
  } scope;
  task(index);
}

struct Job {
  Job(const Task& body, size_t tasks) : task(body), count(tasks) {}
  bool ended() const { return started == count && running == 0; }

  const Task& task;
  size_t count;
  size_t started = 0;
  size_t running = 0;
  std::exception_ptr error;
  std::condition_variable changed;
};

// Callers and helper threads share `budget_` slots, and hold one for each task they run.
class Pool {
public:
  size_t budget() {
    Lock lock(mutex_);
    return budget_;
  }

  void setBudget(size_t threads) {
    Lock lock(mutex_);
    budget_ = threads;
    offerWork();
  }

  void run(Job& job, const Monitor* monitor) {
    Lock lock(mutex_);
    queue_.push_back(&job);
    while (!job.ended()) {
      if (monitor && monitor->cancelled()) fail(job, abortError());
      if (canStart() && queue_.front() == &job) {
        runNextTask(lock);
      } else if (!job.ended()) {
        offerWork();
        job.changed.wait_for(lock, kCancellationPoll);
      }
    }
    offerWork();
    if (job.error) std::rethrow_exception(job.error);
  }

private:
  bool canStart() const { return !queue_.empty() && busy_ < std::max<size_t>(budget_, 1); }

  void offerWork() {
    if (!canStart()) return;
    if (idle_ > 0) {
      workOffered_.notify_one();
    } else if (helpers_ < budget_) {
      try {
        std::thread([this] { serve(); }).detach();
        ++helpers_;
      } catch (const std::system_error&) {
        // The system has no thread to give. Each caller still runs its own tasks.
      }
    }
  }

  void serve() {
    confineBlasToThisThread();
    Lock lock(mutex_);
    for (;;) {
      ++idle_;
      workOffered_.wait(lock, [this] { return canStart(); });
      --idle_;
      runNextTask(lock);
    }
  }

  void runNextTask(Lock& lock) {
    Job& job = *queue_.front();
    const size_t index = job.started++;
    if (job.started < job.count) {
      queue_.splice(queue_.end(), queue_, queue_.begin());
    } else {
      queue_.pop_front();
    }
    ++busy_;
    ++job.running;
    offerWork();

    lock.unlock();
    std::exception_ptr error;
    try {
      runTask(job.task, index);
    } catch (...) {
      error = std::current_exception();
    }
    lock.lock();

    --busy_;
    --job.running;
    if (error) fail(job, error);
    if (job.ended()) job.changed.notify_one();
  }

  // Drops the tasks not yet started. Running ones use the caller's memory, so they must finish.
  void fail(Job& job, std::exception_ptr error) {
    if (!job.error) job.error = std::move(error);
    job.count = job.started;
    queue_.remove(&job);
  }

  std::mutex mutex_;
  std::condition_variable workOffered_;
  std::list<Job*> queue_;
  size_t budget_ = 0;
  size_t busy_ = 0;
  size_t helpers_ = 0;
  size_t idle_ = 0;
};

// Never destroyed: its helpers are still waiting on it when the process exits.
Pool& pool() {
  static Pool* const instance = new Pool;
  return *instance;
}

} // namespace

size_t threadBudget() { return pool().budget(); }
void setThreadBudget(size_t threads) { pool().setBudget(threads); }

void parallelFor(size_t count, const Task& task) {
  if (count == 0 || insideTask) {
    for (size_t index = 0; index < count; ++index) task(index);
    return;
  }
  const Monitor* monitor = Monitor::current();
  if (count == 1 && !(monitor && monitor->background())) return runTask(task, 0);
  Job job(task, count);
  pool().run(job, monitor);
}

void parallelForLowerTiles(Tiling tiling, const std::function<void(Range, Range)>& task) {
  std::vector<std::pair<size_t, size_t>> tiles;
  for (size_t i = 0; i < tiling.count(); ++i) {
    for (size_t j = 0; j < i; ++j) tiles.emplace_back(i, j);
  }
  for (size_t i = 0; i < tiling.count(); ++i) tiles.emplace_back(i, i);
  parallelFor(tiles.size(),
              [&](size_t t) { task(tiling[tiles[t].first], tiling[tiles[t].second]); });
}

} // namespace ulmus
