#pragma once

namespace ulmus {

// Watches the kernels that the current thread starts, for as long as it is in scope.
// Only that thread calls it, between tasks.
class Monitor {
public:
  Monitor() : outer_(current_) { current_ = this; }
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;
  virtual ~Monitor() { current_ = outer_; }

  virtual bool cancelled() const = 0;
  virtual void progress(double fraction) = 0;
  // Background callers queue for a thread even with a single task; others run it at once.
  virtual bool background() const = 0;

  static Monitor* current() { return current_; }

private:
  static inline thread_local Monitor* current_ = nullptr;
  Monitor* outer_;
};

inline void reportProgress(double fraction) {
  if (Monitor* monitor = Monitor::current()) monitor->progress(fraction);
}

} // namespace ulmus
