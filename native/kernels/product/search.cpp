// Grows a member level by level, on a random part of the rows. Each level draws random ramps on
// some variables and on some random mixtures of inputs, and keeps the splits that promise most.
#include <numeric>
#include <optional>

#include "kernels/product/block.h"
#include "kernels/product/histogram.h"
#include "kernels/product/mixtures.h"

namespace ulmus {
namespace {

// More rows than this find no better splits.
constexpr size_t kMostBlocks = 8192;
// With fewer blocks than this, rows are drawn one by one.
constexpr size_t kFewBlocks = 128;
// The chance that a level searches each of the member's mixtures.
constexpr double kMixtureChance = 0.5;
constexpr float kStepDiscount = 0.8f;
// The most splits of one parent on a level, below the first.
constexpr size_t kMostChildren = 2;

// A variable or a mixture, with the best ramp on it for each parent.
struct Candidate {
  Variable variable;
  const uint32_t* places;
  const Split* mixture; // null for a variable
  size_t index;         // of the variable
  uint64_t key;
  float gain[kBlock], low[kBlock], high[kBlock];
};

class Search {
public:
  Search(const ProductRows& rows, const MemberShape& shape, const Growing& network, Draws& draws)
      : rows_(rows), shape_(shape), network_(network), draws_(draws) {
    drawRows();
    weighVariables();
    mixtures_.emplace(drawMixtures(), rows.columns, blocks_);
  }

  std::vector<Split> run() {
    std::vector<Split> splits(shape_.levels * kSplitsPerLevel);
    for (size_t level = 0; level < shape_.levels; ++level) {
      std::vector<Candidate> candidates = drawCandidates();
      parallelFor(Tiling{candidates.size(), kHistogramsPerPass},
                  [&](Range group) { score(candidates.data() + group.begin, group.size); });
      Split* const chosen = splits.data() + level * kSplitsPerLevel;
      if (choose(candidates, chosen, level == 0) == 0) break;
      if (level + 1 < shape_.levels) descend(chosen);
      // So far a parent has been a lane of the level before.
      for (size_t s = 0; s < kSplitsPerLevel && level > 0; ++s)
        chosen[s].parent += 1 + (level - 1) * kBlock;
    }
    return splits;
  }

private:
  // Draws the blocks, and takes the residuals of a few outputs on them.
  void drawRows() {
    const View<const float> outputs = network_.outputs;
    const size_t all = outputs.cols / kBlock, training = all - network_.heldOut.size;
    const bool few = training < kFewBlocks;
    const double share = std::min(shape_.sampleShare, double(kMostBlocks) / double(training));
    for (size_t block = 0; block < all; ++block) {
      const bool held = block >= network_.heldOut.begin && block < network_.heldOut.end();
      if (!held && (few || draws_.unit() < share)) blocks_.push_back(uint32_t(block));
    }
    std::vector<size_t> searched(outputs.rows);
    std::iota(searched.begin(), searched.end(), size_t{0});
    outputs_ = std::min(outputs.rows, kSearchedOutputs);
    for (size_t k = 0; k < outputs_; ++k)
      std::swap(searched[k], searched[k + draws_.below(outputs.rows - k)]);

    const size_t width = 1 + outputs_;
    float* const terms = terms_.reserve(blocks_.size() * kBlock * width);
    nodes_ = nodeBuffer_.reserve(blocks_.size() * kBlock);
    parents_ = parentBuffer_.reserve(blocks_.size() * kBlock);
    const uint64_t key = draws_.bits();
    forBlocks(blocks_.size(), [&](Range part) {
      LaneBuffer buffer;
      Lanes *const r = buffer.reserve(2 * outputs.rows), *const h = r + outputs.rows;
      for (size_t b = part.begin; b < part.end(); ++b) {
        newtonTerms(rows_, outputs, blocks_[b], r, h, 1);
        Lanes curvature{}, root = Floats::splat(1);
        for (size_t k = 0; k < outputs_; ++k) curvature += h[searched[k]];
        curvature *= 1 / float(outputs_);
        for (size_t lane = 0, i = b * kBlock; lane < kBlock; ++lane, ++i) {
          if (few && toUnit(mix(key + i)) >= share) root[lane] = 0;
          terms[i * width] = curvature[lane];
          for (size_t k = 0; k < outputs_; ++k) terms[i * width + 1 + k] = r[searched[k]][lane];
          parents_[i] = Lanes{root[lane]};
          nodes_[i] = Lanes{};
        }
        nodes_[b * kBlock] = root;
      }
    });
  }

  // A variable's chance is a third its even share, and two thirds its share of the ramps so far.
  void weighVariables() {
    const size_t count = rows_.variables.size();
    const double uses = std::accumulate(network_.uses, network_.uses + count, 1.0);
    for (size_t v = 0; v < count; ++v) {
      const double chance = 1 / double(count) + 2 * network_.uses[v] / uses;
      chances_.push_back(rows_.variables[v].binCount > 1 && chance > 0 ? chance : 0);
    }
  }

  // Up to `count` distinct variables, by Efraimidis and Spirakis's keys.
  std::vector<size_t> drawVariables(size_t count, bool forMixture) {
    std::vector<std::pair<double, size_t>> keys;
    for (size_t v = 0; v < chances_.size(); ++v) {
      const Variable& variable = rows_.variables[v];
      if (chances_[v] == 0 || (forMixture && variable.isCategory)) continue;
      keys.emplace_back(-std::log(1 - draws_.unit()) / chances_[v], v);
    }
    std::vector<size_t> drawn(std::min(count, keys.size()));
    std::partial_sort(keys.begin(), keys.begin() + ptrdiff_t(drawn.size()), keys.end());
    for (size_t i = 0; i < drawn.size(); ++i) drawn[i] = keys[i].second;
    return drawn;
  }

  // Each has Gaussian slopes on two to four numeric inputs.
  std::vector<Split> drawMixtures() {
    std::vector<Split> mixtures;
    while (mixtures.size() < shape_.mixtures) {
      const std::vector<size_t> parts = drawVariables(2 + draws_.below(3), true);
      if (parts.size() < 2) break;
      Split& mixture = mixtures.emplace_back();
      for (const size_t v : parts) {
        mixture.inputs[mixture.terms] = int32_t(rows_.variables[v].input);
        mixture.slopes[mixture.terms++] =
            float(drawPair(Distribution::Gaussian, draws_.bits()).first);
      }
    }
    return mixtures;
  }

  std::vector<Candidate> drawCandidates() {
    std::vector<Candidate> candidates;
    const auto add = [&](Variable variable, const uint32_t* places, const Split* mixture,
                         size_t v) {
      candidates.push_back({variable, places, mixture, v, draws_.bits(), {}, {}, {}});
    };
    for (const size_t v : drawVariables(shape_.variables, false))
      add(rows_.variables[v], blocks_.data(), nullptr, v);
    for (size_t m = 0; m < mixtures_->size(); ++m) {
      if (draws_.unit() < kMixtureChance)
        add(mixtures_->variable(m), mixtures_->places(), &mixtures_->direction(m), 0);
    }
    return candidates;
  }

  void score(Candidate* group, size_t count) const {
    thread_local LaneBuffer buffer;
    // Room for every byte, whatever the bins hold. The stagger keeps equal bins apart in the cache.
    const size_t width = 1 + outputs_, room = (kMostBins + 1) * width + 34;
    Lanes* const memory = buffer.reserve((kHistogramsPerPass + 1) * room);
    BinnedRows binned[kHistogramsPerPass];
    Lanes* histograms[kHistogramsPerPass];
    for (size_t v = 0; v < kHistogramsPerPass; ++v) {
      const Candidate& candidate = group[std::min(v, count - 1)];
      binned[v] = {candidate.variable.bins, candidate.places};
      histograms[v] = memory + v * room;
      std::fill_n(histograms[v], candidate.variable.binCount * width, Lanes{});
    }
    const SearchRows rows{blocks_.size(), outputs_, terms_.data(), parents_};
    vectorised([&] {
      outputs_ == 1 ? addHistograms<1>(rows, binned, histograms)
                    : addHistograms<0>(rows, binned, histograms);
      for (size_t v = 0; v < count; ++v) {
        Candidate& candidate = group[v];
        const RampScorer scorer(histograms[v], candidate.variable.binCount, outputs_,
                                float(shape_.ridge), memory + kHistogramsPerPass * room);
        const BestRamps best = candidate.variable.isCategory ? bestCategory(scorer, candidate)
                                                             : bestRamps(scorer, candidate);
        Floats::store(candidate.gain, best.gain);
        Floats::store(candidate.low, best.low);
        Floats::store(candidate.high, best.high);
      }
    });
  }

  // A ramp lies at a random bin, and its width in bins is log-uniform. A variable also offers every
  // step, since a random ramp seldom meets a sharp threshold. The best of so many is flattered.
  BestRamps bestRamps(const RampScorer& scorer, const Candidate& candidate) const {
    const size_t bins = candidate.variable.binCount;
    const float* const centres = candidate.variable.centres;
    const float range = std::log(2 * float(bins));
    Draws draws(candidate.key);
    BestRamps best;
    for (size_t first = 0; first < std::min(shape_.ramps, 2 * bins); first += kBlock) {
      Lanes units;
      for (size_t lane = 0; lane < kBlock; ++lane) units[lane] = float(draws.unit());
      const Lanes widths = Floats::exp(units * range);
      for (size_t lane = 0; lane < std::min(kBlock, shape_.ramps - first); ++lane) {
        const auto width = size_t(widths[lane]), edge = 1 + draws.below(bins - 1);
        const size_t low = edge - std::min(edge, (width + 1) / 2 + (width == 0));
        const size_t high = std::min(edge + width / 2, bins - 1);
        if (!(centres[high] > centres[low])) continue;
        best.offer(outputs_ == 1 ? scorer.ramp<1>(centres, low, high)
                                 : scorer.ramp<0>(centres, low, high),
                   Floats::splat(float(low)), Floats::splat(float(high)));
      }
    }
    if (candidate.mixture) return best;
    for (size_t low = 0; low + 1 < bins; ++low) {
      if (!(centres[low + 1] > centres[low])) continue;
      best.offer(scorer.step(low + 1) * kStepDiscount, Floats::splat(float(low)),
                 Floats::splat(float(low + 1)));
    }
    return best;
  }

  static BestRamps bestCategory(const RampScorer& scorer, const Candidate& candidate) {
    BestRamps best;
    for (size_t bin = 1; bin < candidate.variable.binCount; ++bin)
      best.offer(scorer.category(bin), Floats::splat(float(bin)), Lanes{});
    return best;
  }

  // The best pairs of a candidate and a parent. Returns how many there are.
  size_t choose(std::vector<Candidate>& candidates, Split* chosen, bool root) {
    const size_t most = root ? kSplitsPerLevel : kMostChildren;
    size_t children[kBlock] = {};
    for (size_t s = 0; s < kSplitsPerLevel; ++s) {
      Candidate* best = nullptr;
      size_t parent = 0;
      for (Candidate& candidate : candidates) {
        for (size_t lane = 0; lane < kBlock; ++lane) {
          if (children[lane] >= most || !(candidate.gain[lane] > (best ? best->gain[parent] : 0)))
            continue;
          best = &candidate;
          parent = lane;
        }
      }
      if (!best) return s;
      chosen[s] = splitOf(*best, parent);
      credit(*best, chosen[s], best->gain[parent]);
      best->gain[parent] = 0;
      ++children[parent];
    }
    return kSplitsPerLevel;
  }

  static Split splitOf(const Candidate& candidate, size_t parent) {
    const Variable& variable = candidate.variable;
    Split split = candidate.mixture ? *candidate.mixture : Split{};
    split.parent = parent;
    const auto addTerm = [&](size_t input) {
      split.inputs[split.terms] = int32_t(input);
      split.slopes[split.terms++] = 1;
    };
    const float low = candidate.low[parent];
    if (variable.isCategory) {
      addTerm(variable.input + size_t(low) - 1);
      return split;
    }
    if (!candidate.mixture) addTerm(variable.input);
    const float start = variable.centres[size_t(low)];
    const float slope = 1 / (variable.centres[size_t(candidate.high[parent])] - start);
    split.offset = (split.offset - start) * slope;
    for (size_t t = 0; t < split.terms; ++t) split.slopes[t] *= slope;
    return split;
  }

  // Shares a split's gain among its inputs.
  void credit(const Candidate& candidate, const Split& split, double gain) const {
    double squares = 0;
    for (size_t t = 0; t < split.terms; ++t) squares += std::pow(split.slopes[t], 2);
    for (size_t t = 0; t < split.terms; ++t)
      network_.gains[split.inputs[t]] += gain * std::pow(split.slopes[t], 2) / squares;
    if (!candidate.mixture) ++network_.uses[candidate.index];
  }

  // Makes the chosen splits' nodes the parents.
  void descend(const Split* chosen) {
    forBlocks(blocks_.size(), [&](Range part) {
      for (size_t b = part.begin; b < part.end(); ++b) {
        Lanes* const nodes = nodes_ + b * kBlock;
        Lanes next[kBlock];
        for (size_t s = 0; s < kSplitsPerLevel; ++s) {
          const Lanes parent = chosen[s].terms > 0 ? nodes[chosen[s].parent] : Lanes{};
          next[2 * s] = parent * rampOf(chosen[s], rows_.columns, blocks_[b]);
          next[2 * s + 1] = parent - next[2 * s];
        }
        std::copy_n(next, kBlock, nodes);
        for (size_t i = 0; i < kBlock; ++i) {
          parents_[b * kBlock + i] = Lanes{next[0][i], next[1][i], next[2][i], next[3][i],
                                           next[4][i], next[5][i], next[6][i], next[7][i]};
        }
      }
    });
  }

  const ProductRows& rows_;
  const MemberShape& shape_;
  const Growing& network_;
  Draws& draws_;
  std::vector<uint32_t> blocks_;
  size_t outputs_ = 0;
  std::vector<double> chances_;
  std::optional<Mixtures> mixtures_;
  Buffer<float> terms_;
  LaneBuffer nodeBuffer_, parentBuffer_;
  // The nodes of the last level: for each block a vector for each node, and the same transposed.
  Lanes *nodes_ = nullptr, *parents_ = nullptr;
};

} // namespace

std::vector<Split> searchSplits(const ProductRows& rows, const MemberShape& shape,
                                const Growing& network, Draws& draws) {
  return Search(rows, shape, network, draws).run();
}

} // namespace ulmus
