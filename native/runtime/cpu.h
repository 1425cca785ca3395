#pragma once

#include <string>
#include <vector>

#include "kernels/simd/instruction_set.h"

namespace ulmus {

// The kernel sets that this processor can run, fastest first.
const std::vector<const InstructionSet*>& supportedInstructionSets();

// The set in use, for the whole process. It may change at any time: only rounding depends on it.
const InstructionSet& instructionSet();
void selectInstructionSet(const std::string& name);

} // namespace ulmus
