#include "kernels/product/bins.h"

#include <cmath>
#include <vector>

namespace ulmus {
namespace {

constexpr size_t kSampleRows = 1 << 15;

// Bins hold equal shares, counted half by rows and half by distinct values. Returns how many.
size_t binNumbers(const float* values, const float* weights, size_t rows, size_t mostBins,
                  uint8_t* bins, float* centres) {
  std::vector<float> sample;
  for (size_t i = 0; i < rows; i += divideUp(rows, kSampleRows)) {
    const float value = values[i];
    if (weights[i] > 0 && std::isfinite(value)) sample.push_back(value);
  }
  std::sort(sample.begin(), sample.end());
  size_t distinct = 0;
  for (size_t i = 0; i < sample.size(); ++i) distinct += i == 0 || sample[i] != sample[i - 1];

  std::vector<float> edges;
  size_t count = 0, first = 0, seen = 0;
  double total = 0;
  for (size_t i = 0; i < sample.size(); ++i) {
    total += double{sample[i]};
    const bool last = i + 1 == sample.size();
    if (!last && sample[i + 1] == sample[i]) continue;
    const double share =
        (double(i + 1) / double(sample.size()) + double(++seen) / double(distinct)) / 2;
    const bool full = distinct <= mostBins || share * double(mostBins) >= double(count + 1);
    if (!last && !(full && count + 1 < mostBins)) continue;
    centres[count++] = float(total / double(i + 1 - first));
    if (!last) edges.push_back(sample[i] / 2 + sample[i + 1] / 2);
    first = i + 1;
    total = 0;
  }
  for (size_t i = 0; i < rows; ++i)
    bins[i] = uint8_t(std::lower_bound(edges.begin(), edges.end(), values[i]) - edges.begin());
  return count;
}

bool isIndicator(const float* values, size_t rows) {
  return std::all_of(values, values + rows, [](float value) { return value == 0 || value == 1; });
}

} // namespace

size_t binColumns(View<const float> columns, const float* weights, size_t mostBins,
                  BinsOf<Writable> out) {
  struct Variable {
    size_t input, bins;
    bool category;
  };
  const size_t rows = columns.cols;
  std::vector<Variable> variables;
  for (size_t k = 0; k < columns.rows; ++k) {
    const float* const values = columns[k];
    const bool indicator = isIndicator(values, rows);
    bool joins =
        indicator && k > 0 && variables.back().category && variables.back().bins < kMostBins;
    for (size_t i = 0; joins && i < rows; ++i)
      joins = values[i] == 0 || out.bins[variables.size() - 1][i] == 0;
    if (!joins) variables.push_back({k, 1, indicator});
    if (!indicator) continue;
    uint8_t* const bins = out.bins[variables.size() - 1];
    if (!joins) std::fill_n(bins, rows, uint8_t{0});
    for (size_t i = 0; i < rows; ++i) {
      if (values[i] == 1) bins[i] = uint8_t(variables.back().bins);
    }
    ++variables.back().bins;
  }
  parallelFor(variables.size(), [&](size_t v) {
    auto [input, bins, category] = variables[v];
    if (!category)
      bins = binNumbers(columns[input], weights, rows, mostBins, out.bins[v], out.centres[v]);
    out.variables[v][kFirstInput] = int32_t(input);
    out.variables[v][kBinCount] = int32_t(bins);
    out.variables[v][kIsCategory] = category;
  });
  return variables.size();
}

} // namespace ulmus
