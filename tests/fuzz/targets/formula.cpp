// Formulas, numbers, dates, durations and the grid: lines for --processing, --weight and --speed, then rows.
#include "checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace flowtime;
  std::string_view text = fuzz::text_of(data, size);
  ReadOptions options;
  options.processing = fuzz::take_part(text, '\n');
  options.weight = fuzz::take_part(text, '\n');
  options.speed = fuzz::take_part(text, '\n');
  if (options.weight.find('=') != std::string::npos) options.weights = std::exchange(options.weight, "c");
  fuzz::check_jobs(std::string("sep=|\nrelease|a|b ms|c\n").append(text), options);
  return 0;
}
