// What the stages of growing a member share.
#pragma once

#include <vector>

#include "kernels/product/bins.h"
#include "kernels/product/network.h"
#include "kernels/random.h"

namespace ulmus {

// In the order of LINKS in lib/kernels/product.ts.
enum class Link { Identity, Logistic, Softmax, Count };

struct Variable {
  size_t input;
  size_t binCount;
  bool isCategory;
  const uint8_t* bins;
  const float* centres;
};

struct ProductRows {
  View<const float> columns; // inputs x rows
  View<const float> targets; // outputs x rows
  const float* weights;
  std::vector<Variable> variables;
  Link link;
};

struct MemberShape {
  size_t levels;
  size_t variables; // searched on each level
  size_t mixtures;  // random directions, searched on every level
  size_t ramps;     // drawn for each variable or direction
  double sampleShare;
  double ridge;
  double learningRate;
};

// The pairs of nodes on a level. With their complements they fill a vector.
constexpr size_t kSplitsPerLevel = kBlock / 2;

// One of the networks that grow side by side.
struct Growing {
  View<float> outputs; // outputs x rows
  Range heldOut;       // blocks that it is not fitted to
  double* gains;       // for each input, the fall of the loss that its ramps have promised
  double* uses;        // for each variable, how many ramps have used it
};

struct Split {
  size_t parent = 0;
  float offset = 0;
  size_t terms = 0;
  int32_t inputs[kMostTerms] = {};
  float slopes[kMostTerms] = {};
};

class Draws {
public:
  explicit Draws(uint64_t key) : state_(mix(key)) {}
  uint64_t bits() { return mix(++state_); }
  double unit() { return toUnit(bits()); }
  size_t below(size_t count) { return size_t(bits() % count); }

private:
  uint64_t state_;
};

// The splits of the next member: levels * kSplitsPerLevel, of which those without terms are unused.
std::vector<Split> searchSplits(const ProductRows& rows, const MemberShape& shape,
                                const Growing& network, Draws& draws);

// Solves for the member's weights, a row for the constant and then one for each split, and adds
// the member to the network's outputs.
void fitMember(const ProductRows& rows, const MemberShape& shape, const Growing& network,
               const std::vector<Split>& splits, View<float> weights);

} // namespace ulmus
