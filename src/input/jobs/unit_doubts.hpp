// Numbers whose unit the file does not name, and that may not be in the one that is assumed.
#pragma once

#include "input/jobs/job_table.hpp"

namespace flowtime::input {

/// Notes what was assumed, and throws Doubt where the numbers make that unlikely. The table has jobs.
void check_units(JobTable& table, const Plan& plan, const TableHead& head, const ReadOptions& options);

/// Throws InputError where a release such as "date + time" adds up a date that has become a count of days.
void refuse_serial_date_in_a_sum(const Plan& plan, const TableHead& head, Cells first_row);

}  // namespace flowtime::input
