#pragma once

#include <cstddef>
#include <functional>

namespace flowtime {

/// The cores that this process may run on.
unsigned usable_cores();

/// Calls task(0) to task(count - 1) on up to `threads` threads, the caller's included, starting them in
/// order. Rethrows the first exception once all threads have ended.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task);

}  // namespace flowtime
