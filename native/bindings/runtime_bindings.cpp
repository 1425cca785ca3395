#include <numeric>

#include "bindings/exports.h"
#include "runtime/blas_runtime.h"
#include "runtime/cpu.h"
#include "runtime/interruption.h"
#include "runtime/pool.h"

namespace ulmus {

void exportRuntime(Exports& exports) {
  exports.add("blasConfiguration", [](Arguments&) { return std::string(openblas_get_config()); });
  exports.add("blasCore", [](Arguments&) { return std::string(openblas_get_corename()); });
  exports.add("blasThreading", [](Arguments&) { return std::string(blasThreading()); });

  exports.add("instructionSet", [](Arguments&) { return std::string(instructionSet().name); });
  exports.add("selectInstructionSet", [](Arguments& args) { selectInstructionSet(args.text()); });
  exports.add("supportedInstructionSets", [](Arguments&) {
    std::string names;
    for (const InstructionSet* set : supportedInstructionSets()) {
      names += (names.empty() ? "" : " ") + std::string(set->name);
    }
    return names;
  });

  exports.add("spin", [](Arguments& args) {
    const auto precision = args.choice<Precision>();
    const size_t tasks = args.size();
    args.expect(tasks <= 1024, "at most 1024 tasks");
    const auto spin = instructionSet().spin;
    std::vector<double> operations(spin ? tasks : 0);
    parallelFor(operations.size(),
                [&](size_t task) { operations[task] = spin(precision, 1 << 20); });
    return std::accumulate(operations.begin(), operations.end(), 0.0);
  });

  exports.add("threadBudget", [](Arguments&) { return threadBudget(); });
  exports.add("setThreadBudget", [](Arguments& args) {
    const size_t threads = args.size();
    args.expect(threads >= 1 && threads <= 64, "1 to 64 threads");
    setThreadBudget(threads);
  });

  exports.add("setControl", [](Arguments& args) {
    auto& control = args.env().GetInstanceData<AddonState>()->control;
    if (args.skipNull()) return control.Reset();
    args.expect(args.nextIs<double>(), "a Float64Array or null");
    control = Napi::Persistent(args.value());
  });

  exports.add("exitAfterInterruption", [](Arguments& args) {
    exitAfterInterruption(std::chrono::milliseconds(args.size()));
  });
  exports.add("markUnfinished", [](Arguments& args) {
    const std::string path = args.text();
    markUnfinished(path, args.flag());
  });
}

} // namespace ulmus
