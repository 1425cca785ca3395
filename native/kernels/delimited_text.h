#pragma once

// The fast path of delimited text: lines that are whole records, with mostly plain numbers.
// It never judges. Any other cell, and any other line, is left to the general reader.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

#include "linalg/view.h"
#include "runtime/pool.h"

namespace ulmus {

struct TextDialect {
  // A space stands for any run of spaces and tabs.
  char delimiter;
  char decimal;
  // Leading cells that are not read.
  size_t offset;
};

// As in lib/data/formats/plain-lines.ts.
enum class LineKind : uint8_t { Numbers, Mixed, Empty, Irregular };

struct TextSpan {
  const char* begin;
  const char* end;
  size_t size() const { return size_t(end - begin); }
};

namespace text {

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }

// Rounds correctly where the library can; else the general reader does.
inline bool parseLongNumber([[maybe_unused]] TextSpan digits, [[maybe_unused]] char decimal,
                            [[maybe_unused]] double& value) {
#ifdef __cpp_lib_to_chars
  char copy[64];
  if (digits.size() > sizeof copy) return false;
  char* const end = std::replace_copy(digits.begin, digits.end, copy, decimal, '.');
  const auto result = std::from_chars(copy, end, value);
  return result.ec == std::errc() && result.ptr == end;
#else
  return false;
#endif
}

// Reads a plain number at `at` and moves past it. Codes such as 007 are not numbers here.
inline bool parseNumber(const char*& at, const char* end, char decimal, double& value) {
  static constexpr double kPowers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const auto accept = [&](char c) { return at < end && *at == c && (++at, true); };
  const auto acceptMinus = [&] { return !accept('+') && accept('-'); };
  const auto acceptDigits = [&](uint64_t& total) {
    const char* const first = at;
    for (; at < end && isDigit(*at); ++at) total = 10 * total + uint64_t(*at - '0');
    return at - first;
  };

  const bool negative = acceptMinus();
  const char* const first = at;
  uint64_t mantissa = 0, exponent = 0;
  const ptrdiff_t whole = acceptDigits(mantissa);
  const ptrdiff_t fraction = accept(decimal) ? acceptDigits(mantissa) : 0;
  if (whole + fraction == 0) return false;
  ptrdiff_t power = -fraction;
  if (accept('e') || accept('E')) {
    const bool small = acceptMinus();
    const ptrdiff_t length = acceptDigits(exponent);
    if (length == 0 || length > 4) return false;
    power += small ? -ptrdiff_t(exponent) : ptrdiff_t(exponent);
  }
  if (at == first + whole && whole > 1 && (*first == '0' || whole >= 16)) return false;

  // Both factors are exact, so their one rounding is the right one (Clinger).
  if (whole + fraction <= 19 && mantissa <= uint64_t(1) << 53 && power >= -22 && power <= 22) {
    value = power < 0 ? double(mantissa) / kPowers[-power] : double(mantissa) * kPowers[power];
  } else if (!parseLongNumber({first, at}, decimal, value)) {
    return false;
  }
  if (negative) value = -value;
  return true;
}

// Walks over the cells of one line.
class LineScanner {
public:
  LineScanner(TextSpan line, TextDialect dialect)
      : at_(line.begin), end_(line.end), dialect_(dialect), aligned_(dialect.delimiter == ' ') {}

  bool hasCell() const { return hasCell_; }

  // Gives the next cell's text, and its number or NaN. False if its quotes are not plain.
  bool read(TextSpan& cell, double& value) {
    skipPadding();
    const bool quoted = at_ < end_ && *at_ == '"';
    if (!(quoted ? readQuoted(cell, value) : readBare(cell, value))) return false;
    hasCell_ = at_ < end_;
    if (hasCell_ && !aligned_) ++at_;
    return true;
  }

private:
  static constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

  bool isPadding(char c) const { return c == ' ' || (c == '\t' && dialect_.delimiter != '\t'); }
  bool isDelimiter(char c) const { return aligned_ ? isPadding(c) : c == dialect_.delimiter; }

  void skipPadding() {
    while (at_ < end_ && isPadding(*at_)) ++at_;
  }

  // Whether only padding is left of the cell, which it then passes.
  bool finishCell() {
    const char* const before = at_;
    skipPadding();
    return at_ == end_ || (aligned_ ? at_ > before : *at_ == dialect_.delimiter);
  }

  bool readBare(TextSpan& cell, double& value) {
    cell.begin = at_;
    const bool number = parseNumber(at_, end_, dialect_.decimal, value);
    cell.end = at_;
    if (number && finishCell()) return true;
    value = kNotANumber;
    for (at_ = cell.begin; at_ < end_ && !isDelimiter(*at_); ++at_) {
      if (*at_ == '"') return false;
    }
    cell.end = at_;
    return finishCell();
  }

  bool readQuoted(TextSpan& cell, double& value) {
    cell = {at_ + 1, std::find(at_ + 1, end_, '"')};
    if (cell.end == end_) return false;
    const char* stop = cell.begin;
    if (!parseNumber(stop, cell.end, dialect_.decimal, value) || stop != cell.end) {
      value = kNotANumber;
    }
    at_ = cell.end + 1;
    return finishCell();
  }

  const char* at_;
  const char* const end_;
  const TextDialect dialect_;
  const bool aligned_;
  bool hasCell_ = true;
};

inline LineKind scanLine(const char* text, TextSpan line, TextDialect dialect, size_t cols,
                         double* numbers, int32_t* bounds) {
  LineScanner scanner(line, dialect);
  bool mixed = false, empty = true;
  size_t count = 0;
  for (; scanner.hasCell(); ++count) {
    TextSpan cell;
    double value;
    if (!scanner.read(cell, value)) return LineKind::Irregular;
    empty = empty && cell.size() == 0;
    if (count < dialect.offset) continue;
    const size_t k = count - dialect.offset;
    if (k >= cols) {
      if (cell.size() > 0) return LineKind::Irregular;
      continue;
    }
    numbers[k] = value;
    if (!std::isnan(value)) continue;
    mixed = true;
    bounds[2 * k] = int32_t(cell.begin - text);
    bounds[2 * k + 1] = int32_t(cell.end - text);
  }
  if (empty) return LineKind::Empty;
  if (count < dialect.offset + cols) return LineKind::Irregular;
  return mixed ? LineKind::Mixed : LineKind::Numbers;
}

} // namespace text

// Reads a line into each row of `numbers`. Where a cell is no plain number, it writes NaN there,
// and the cell's two ends into `bounds`. The text must be shorter than 2 GiB.
inline void scanLines(TextSpan text, TextDialect dialect, View<double> numbers, int32_t* bounds,
                      uint8_t* kinds) {
  std::vector<TextSpan> lines(numbers.rows);
  const char* at = text.begin;
  for (TextSpan& line : lines) {
    const void* const feed = at < text.end ? std::memchr(at, '\n', size_t(text.end - at)) : nullptr;
    line = {at, feed ? static_cast<const char*>(feed) : text.end};
    at = feed ? line.end + 1 : text.end;
  }
  // A cell costs as much as several elements of arithmetic.
  parallelFor(rowTiling(numbers.rows, 8 * numbers.cols), [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end(); ++i) {
      const size_t first = i * numbers.cols;
      kinds[i] = uint8_t(text::scanLine(text.begin, lines[i], dialect, numbers.cols,
                                        numbers.data + first, bounds + 2 * first));
    }
  });
}

} // namespace ulmus
