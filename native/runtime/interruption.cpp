#include "runtime/interruption.h"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <set>
#include <thread>

namespace ulmus {
namespace {

using Handler = void (*)(int);

// A signal handler can wake no thread portably, so the watcher looks for itself.
constexpr std::chrono::milliseconds kPoll{50};

std::atomic<int> received{0};
std::atomic<Handler> earlierHandlers[NSIG];

void onSignal(int number) {
  received = number;
  const Handler earlier = earlierHandlers[number];
  if (earlier != SIG_DFL && earlier != SIG_IGN && earlier != SIG_ERR) earlier(number);
}

struct UnfinishedFiles {
  std::mutex mutex;
  std::set<std::filesystem::path> paths;
};

// Never destroyed: the watcher also ends a process whose exit is stuck.
UnfinishedFiles& unfinishedFiles() {
  static UnfinishedFiles* const files = new UnfinishedFiles;
  return *files;
}

[[noreturn]] void watch(std::chrono::milliseconds grace) {
  while (received == 0) std::this_thread::sleep_for(kPoll);
  std::this_thread::sleep_for(grace);
  unfinishedFiles().mutex.lock();
  std::error_code ignored;
  for (const auto& path : unfinishedFiles().paths) std::filesystem::remove(path, ignored);
  std::_Exit(128 + received);
}

} // namespace

void exitAfterInterruption(std::chrono::milliseconds grace) {
  static std::once_flag once;
  std::call_once(once, [grace] {
    std::thread(watch, grace).detach();
    for (const int number : {SIGINT, SIGTERM})
      earlierHandlers[number] = std::signal(number, onSignal);
  });
}

void markUnfinished(const std::string& path, bool unfinished) {
  UnfinishedFiles& files = unfinishedFiles();
  const std::lock_guard lock(files.mutex);
  if (unfinished) {
    files.paths.insert(std::filesystem::u8path(path));
  } else {
    files.paths.erase(std::filesystem::u8path(path));
  }
}

} // namespace ulmus
