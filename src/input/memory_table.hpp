// Jobs from columns in memory, such as NumPy arrays, by the same rules as from a file.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>

#include "flowtime/read.hpp"

namespace flowtime {

/// Counts of 10^-digits seconds, since 1970 UTC for date-times. The least int64, NumPy's NaT, is missing.
struct TimeCounts {
  std::span<const std::int64_t> counts;
  bool date_times = false;
  int digits = 9;
};

/// Borrows its values. Floating-point values are taken as their shortest decimal. Text
/// is read as a file's cells are.
struct MemoryColumn {
  std::string name;
  std::variant<std::span<const std::int64_t>, std::span<const double>, std::span<const float>, TimeCounts,
               const Labels*>
      values;
};

/// `name` stands for the file in messages, which count rows from 1. Only the columns in use are read.
/// Throws InputError.
Jobs read_columns(std::span<const MemoryColumn> columns, const ReadOptions& options = {},
                  const std::string& name = "table");

/// The same for a schedule's columns job, start and end.
LoadedSchedule read_schedule_columns(std::span<const MemoryColumn> columns, const Jobs& jobs,
                                     const std::string& name = "schedule");

}  // namespace flowtime
