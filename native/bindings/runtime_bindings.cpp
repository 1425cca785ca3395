#include <cblas.h>

#include "bindings/exports.h"
#include "runtime/cpu.h"
#include "runtime/pool.h"

namespace ulmus {

void exportRuntime(Exports& exports) {
  exports.add("blasConfiguration", [](Arguments&) { return std::string(openblas_get_config()); });
  exports.add("blasCore", [](Arguments&) { return std::string(openblas_get_corename()); });

  exports.add("instructionSet", [](Arguments&) { return std::string(instructionSet().name); });
  exports.add("selectInstructionSet", [](Arguments& args) { selectInstructionSet(args.text()); });
  exports.add("supportedInstructionSets", [](Arguments&) {
    std::string names;
    for (const InstructionSet* set : supportedInstructionSets()) {
      names += (names.empty() ? "" : " ") + std::string(set->name);
    }
    return names;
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
}

} // namespace ulmus
