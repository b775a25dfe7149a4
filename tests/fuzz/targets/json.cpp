// The shapes of JSON, and JSON Lines.
#include "checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace flowtime;
  ReadOptions options = fuzz::options_for(size);
  options.input_format = std::string("json");
  fuzz::check_jobs(fuzz::text_of(data, size), options);
  return 0;
}
