// Date-times that only their column or their row can settle.
#pragma once

#include "input/jobs/units.hpp"

namespace flowtime::input {

/// Sets Plan::compact_dates, with a note, if the first row's release is a date such as 20240131235959.
void look_for_compact_dates(Plan& plan, const TableHead& head, Cells first_row);
void spell_out_dates(const Plan& plan, LogRow& row);

/// A time in the hour that comes twice is the earlier one, unless the later puts the job's release, start and
/// end in order, or makes them agree with its run time. Says whether the row has such a time, and if so puts
/// the row in `settled` with its times as instants.
bool settle_repeated_hour(const Plan& plan, const TimeUnits& units, Cells cells, const Style& style,
                          LogRow& settled);

/// A date plus a time of day, in the style's zone; nothing for any other formula. The offset depends on both,
/// so they are added first. Throws BadValue.
std::optional<Value> date_plus_time(const Formula& formula, const TimeUnits& units, Cells cells,
                                    const Style& style);

}  // namespace flowtime::input
