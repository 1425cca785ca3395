#pragma once

#include <string>
#include <vector>

#include "kernels/simd/instruction_set.h"

namespace ulmus {

// The kernel sets that this processor can run, fastest first.
const std::vector<const InstructionSet*>& supportedInstructionSets();

// The set in use, for the whole process. All sets give the same bits, so it may change at any time.
const InstructionSet& instructionSet();
void selectInstructionSet(const std::string& name);

} // namespace ulmus
