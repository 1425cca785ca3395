#pragma once

#include <napi.h>

#include "runtime/monitor.h"

namespace ulmus {

// What one load of the addon owns. Each worker thread has its own.
struct AddonState {
  // A Float64Array laid out as CallMonitor::Slot, while a background task runs on this thread.
  Napi::Reference<Napi::Value> control;
};

// Connects one call from JavaScript to the task that it serves and to the life of its thread.
class CallMonitor final : public Monitor {
public:
  // As in lib/linalg/progress.ts.
  enum Slot { kAborted, kSpanStart, kSpanWidth, kFraction, kStage, kSlots };

  explicit CallMonitor(Napi::Env env) : env_(env) {
    const auto& control = env.GetInstanceData<AddonState>()->control;
    if (control.IsEmpty()) return;
    size_t length = 0;
    void* data = nullptr;
    napi_get_typedarray_info(env, control.Value(), nullptr, &length, &data, nullptr, nullptr);
    if (length >= kSlots) slots_ = static_cast<volatile double*>(data);
  }

  bool cancelled() const override { return (slots_ && slots_[kAborted] != 0) || terminating(); }
  bool background() const override { return slots_ != nullptr; }

  void progress(double fraction) override {
    if (slots_) slots_[kFraction] = slots_[kSpanStart] + fraction * slots_[kSpanWidth];
  }

private:
  // Node refuses this comparison, which runs no JavaScript, once the thread is told to stop.
  bool terminating() const {
    const napi_value undefined = env_.Undefined();
    bool equal = false;
    return napi_strict_equals(env_, undefined, undefined, &equal) != napi_ok;
  }

  Napi::Env env_;
  volatile double* slots_ = nullptr; // shared with the thread that waits for the task
};

} // namespace ulmus
