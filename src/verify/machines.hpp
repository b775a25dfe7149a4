// What each machine model allows of a schedule. Pieces come in order of their starts, and none is empty.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <optional>
#include <queue>

#include "flowtime/error.hpp"
#include "flowtime/schedule.hpp"
#include "model/text.hpp"

namespace flowtime::checker {

using Violation = std::optional<std::string>;

/// Jobs and times as the input has them.
class Wording {
 public:
  explicit Wording(const Jobs& jobs) : jobs_(jobs) {}

 protected:
  [[nodiscard]] std::string name(JobIndex job) const { return printable(jobs_.id(job)); }
  [[nodiscard]] std::string instant(Time time) const { return jobs_.grid().instant(time).to_string(); }
  [[nodiscard]] std::string duration(Int128 ticks) const {
    return Number{ticks, jobs_.grid().ticks_per_unit}.to_string();
  }

  const Jobs& jobs_;
};

/// One job at a time, in any number of pieces.
class OneMachine : Wording {
 public:
  explicit OneMachine(const Jobs& jobs) : Wording(jobs) {}

  static void check_norm(double /*norm*/) {}

  Violation take(const Piece& piece) {
    if (piece.start < previous_.end) {
      return fmt::format("job {} starts at {}, while job {} runs until {}", name(piece.job),
                         instant(piece.start), name(previous_.job), instant(previous_.end));
    }
    previous_ = piece;
    return std::nullopt;
  }

 private:
  Piece previous_{.end = Time{INT64_MIN}};
};

/// Each job in one piece, on processors of its own pool.
class Cluster : Wording {
 public:
  explicit Cluster(const Jobs& jobs) : Wording(jobs), pools_(jobs.source().pools) {
    sizes_ = free_ = pools_.empty() ? std::vector{jobs.cluster()} : jobs.source().pool_sizes;
  }

  static void check_norm(double norm) {
    if (norm == 1) return;
    throw InputError(
        fmt::format("--cluster minimises the sum of weighted flow times; leave out --norm {}", norm));
  }

  Violation take(const Piece& piece) {
    const Int128 length = Int128{piece.end.value} - piece.start.value;
    if (length < jobs_[piece.job].processing.value) {
      return fmt::format(
          "job {} stops at {}, after {} of its length of {}; on a cluster a job runs in one piece",
          name(piece.job), instant(piece.end), duration(length), duration(jobs_[piece.job].processing.value));
    }
    for (; !running_.empty() && running_.top().end <= piece.start; running_.pop()) {
      const JobIndex ended = running_.top().job;
      free_[pool_of(ended)] += jobs_.processors(ended);
    }
    const std::size_t pool = pool_of(piece.job);
    const std::int64_t wanted = jobs_.processors(piece.job);
    if (wanted > free_[pool]) {
      return fmt::format("job {} starts at {} on {} of the {} processors{}, while only {} are free",
                         name(piece.job), instant(piece.start), wanted, sizes_[pool],
                         pools_.empty() ? "" : " of partition " + printable(pools_[piece.job]), free_[pool]);
    }
    free_[pool] -= wanted;
    running_.push({piece.end, piece.job});
    return std::nullopt;
  }

 private:
  struct Run {
    Time end;
    JobIndex job = 0;

    bool operator>(const Run& other) const { return end.value > other.end.value; }
  };

  [[nodiscard]] std::size_t pool_of(JobIndex job) const { return pools_.empty() ? 0 : pools_.codes[job]; }

  const Categories& pools_;
  std::vector<std::int64_t> sizes_;  // By pool.
  std::vector<std::int64_t> free_;
  std::priority_queue<Run, std::vector<Run>, std::greater<>> running_;
};

}  // namespace flowtime::checker
