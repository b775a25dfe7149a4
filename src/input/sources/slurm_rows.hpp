// Rows of sacct that only the rows above them explain.
#pragma once

#include <unordered_map>

#include "input/sources/source.hpp"

namespace flowtime::input {

/// Tells the rows of jobs from those of their steps: 7.batch, 7.extern, 7.0.
class SacctSteps {
 public:
  /// `sure` says that this is sacct's own output, in which a number after a point marks a step.
  SacctSteps(Meaning& meaning, const TableHead& head, bool sure);

  std::string_view reason_to_skip(LogRow& row);

 private:
  [[nodiscard]] bool starts_in_job(const LogRow& row) const;

  const TableHead& head_;
  Column id_, name_, submit_, start_, end_;
  bool sure_;
  bool saw_plain_id_ = false;
  std::string job_, job_submit_, job_start_, job_end_;
};

/// A job that is resized gets a row for each size. The later ones are submitted as the size changes, but may
/// repeat the first start, and count their elapsed time from it.
class SacctResizes {
 public:
  explicit SacctResizes(Meaning& meaning);

  void mend(LogRow& row, std::string_view state);

 private:
  struct Resized {
    std::string start;
    Int128 elapsed = 0;
  };

  Column id_, submit_, start_, elapsed_, elapsed_raw_;
  std::unordered_map<std::string, Resized> resized_;
  std::string last_id_, last_start_, last_elapsed_;  // Of the last job that had no state.
};

}  // namespace flowtime::input
