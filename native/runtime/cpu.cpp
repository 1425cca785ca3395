#include "runtime/cpu.h"

#if defined(__linux__)
#include <sys/auxv.h>
#endif

#include <atomic>

#include "runtime/error.h"

namespace ulmus {
namespace {

std::vector<const InstructionSet*> detect() {
  std::vector<const InstructionSet*> sets;
#if defined(__x86_64__)
#if defined(ULMUS_EMULATE_AVX512)
  sets.push_back(&kAvx512Vnni);
#else
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vnni")) {
    sets.push_back(&kAvx512Vnni);
  }
#endif
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(&kAvx2);
#elif defined(__aarch64__) && defined(__linux__)
  constexpr unsigned long kDotProduct = 1 << 20; // HWCAP_ASIMDDP, which an old glibc does not name
  if (getauxval(AT_HWCAP) & kDotProduct) sets.push_back(&kNeon);
#elif defined(__aarch64__) && defined(__ARM_FEATURE_DOTPROD)
  sets.push_back(&kNeon);
#endif
  sets.push_back(&kPortable);
  return sets;
}

std::atomic<const InstructionSet*>& selected() {
  static std::atomic<const InstructionSet*> set{supportedInstructionSets().front()};
  return set;
}

} // namespace

const std::vector<const InstructionSet*>& supportedInstructionSets() {
  static const auto sets = detect();
  return sets;
}

const InstructionSet& instructionSet() { return *selected().load(); }

void selectInstructionSet(const std::string& name) {
  for (const InstructionSet* set : supportedInstructionSets()) {
    if (name == set->name) return selected().store(set);
  }
  throw Error("INVALID_OPTION", "This processor has no instruction set named " + name);
}

} // namespace ulmus
