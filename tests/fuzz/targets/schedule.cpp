// Schedules, against jobs on a grid whose decimals do not end.
#include "checks.hpp"
#include "input/schedule_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace flowtime;
  ReadOptions options;
  options.speed = std::string("430");
  static const Jobs jobs =
      input::read_jobs(
          input::open_memory("id,release,processing\na,2024-01-01,430\n=b,2024-01-01 00:00:00.5,1\n", "jobs"),
          options)
          .jobs;
  try {
    const LoadedSchedule loaded =
        input::read_pieces(input::open_memory(fuzz::text_of(data, size), "fuzz"), jobs);
    for (const Piece& piece : loaded.schedule) fuzz::require(piece.job < jobs.size());
    fuzz::require(loaded.jobs.grid().instant(loaded.jobs[1].release) == jobs.grid().instant(jobs[1].release));
    fuzz::require(printable(loaded.violation) == loaded.violation);
  } catch (const InputError& error) {
    fuzz::require(printable(error.what()) == error.what());
  }
  return 0;
}
