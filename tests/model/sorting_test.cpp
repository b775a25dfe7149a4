#include "model/sorting.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "support/instances.hpp"

namespace flowtime::testing {
namespace {

TEST(Sorting, GivesWhatAStableSortDoes) {
  Random random(1);
  for (int round = 0; round < 400; ++round) {
    std::vector<std::int64_t> keys(random.between(0, round % 2 == 0 ? 20 : 2000));
    const std::int64_t reach = std::int64_t{1} << random.between(0, 61);
    for (std::int64_t& key : keys) key = random.between(-reach, reach);
    // Keys at the ends of the range leave the others to differ only in the bits that do not fit.
    if (round % 3 == 0) keys.insert(keys.begin(), {INT64_MAX, INT64_MIN});
    std::vector<JobIndex> twin(keys.size());
    std::iota(twin.rbegin(), twin.rend(), 0);
    std::vector<JobIndex> sorted = twin;
    const auto key_of = [&](JobIndex job) { return keys[job]; };
    std::ranges::stable_sort(twin, {}, key_of);
    sort_by(sorted, key_of);
    ASSERT_EQ(sorted, twin) << round;
  }
}

}  // namespace
}  // namespace flowtime::testing
