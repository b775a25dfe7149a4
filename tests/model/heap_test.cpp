#include "model/heap.hpp"

#include <gtest/gtest.h>

#include <queue>

#include "support/instances.hpp"

namespace flowtime::testing {
namespace {

TEST(Heap, GivesWhatAPriorityQueueDoes) {
  Random random(1);
  for (const std::int64_t largest : {3, 1000}) {
    std::vector<std::int64_t> storage{7};
    Heap<std::int64_t, std::greater<>, 4> heap(storage, {});
    std::priority_queue<std::int64_t, std::vector<std::int64_t>, std::greater<>> twin;
    for (int step = 0; step < 20'000; ++step) {
      const bool is_growing = step / 1000 % 2 == 0;
      if (twin.empty() || random.between(0, 3) < (is_growing ? 3 : 1)) {
        const std::int64_t item = random.between(0, largest);
        heap.push(item);
        twin.push(item);
      } else {
        ASSERT_EQ(heap.top(), twin.top());
        heap.pop();
        twin.pop();
      }
      ASSERT_EQ(heap.empty(), twin.empty());
    }
  }
}

}  // namespace
}  // namespace flowtime::testing
