// The shapes of JSON, and JSON Lines, as jobs and as a schedule.
#include "checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace flowtime;
  ReadOptions options = fuzz::options_for(size);
  options.input_format = std::string("json");
  fuzz::check_jobs(fuzz::text_of(data, size), options);
  fuzz::check_schedule(fuzz::text_of(data, size));
  return 0;
}
