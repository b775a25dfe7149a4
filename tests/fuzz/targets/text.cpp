// Encodings, gzip, delimited and aligned text, SWF and sacct, as jobs and as a schedule.
#include "checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace flowtime;
  fuzz::check_jobs(fuzz::text_of(data, size), fuzz::options_for(size));
  fuzz::check_schedule(fuzz::text_of(data, size));
  return 0;
}
