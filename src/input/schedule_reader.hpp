#pragma once

#include "flowtime/read.hpp"
#include "input/stream.hpp"

namespace flowtime::input {

/// read_schedule(), from any stream.
LoadedSchedule read_pieces(Stream stream, const Jobs& jobs);

}  // namespace flowtime::input
