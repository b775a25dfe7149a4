#pragma once

#include <cstdint>

namespace flowtime {

/// Folds a value into a hash, the same way on every platform.
constexpr std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value ^ 0x2545F4914F6CDD1D) * 0x9E3779B97F4A7C15;
  hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

}  // namespace flowtime
