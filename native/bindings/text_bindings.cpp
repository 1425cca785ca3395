#include "bindings/exports.h"
#include "kernels/delimited_text.h"

namespace ulmus {

void exportTextKernels(Exports& exports) {
  exports.add("scanLines", [](Arguments& args) {
    const auto bytes = args.array<const uint8_t>();
    args.expect(bytes.size <= INT32_MAX, "a text shorter than 2 GiB");
    const auto character = [&args] {
      const std::string text = args.text();
      args.expect(text.size() == 1, "one ASCII character");
      return text[0];
    };
    const TextDialect dialect{character(), character(), args.size()};
    const View<double> numbers = args.matrix<double>();
    args.expect(numbers.cols > 0, "at least one column");
    int32_t* const bounds = args.vector<int32_t>(2 * numbers.rows * numbers.cols);
    uint8_t* const kinds = args.vector<uint8_t>(numbers.rows);
    const char* const text = reinterpret_cast<const char*>(bytes.data);
    scanLines({text, text + bytes.size}, dialect, numbers, bounds, kinds);
  });
}

} // namespace ulmus
