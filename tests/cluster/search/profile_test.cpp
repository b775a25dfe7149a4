#include "cluster/search/profile.hpp"

#include <gtest/gtest.h>

#include "cluster/scalar_profile.hpp"
#include "support/instances.hpp"

namespace flowtime::testing {
namespace {

struct Placement {
  std::int32_t from = 0;
  std::int32_t width = 0;
  std::int32_t length = 0;
  bool takes_whole_steps = false;
};

template <class Profile>
std::vector<std::int32_t> place_all(std::int32_t size, const std::vector<cluster::Ending>& running,
                                    const std::vector<Placement>& jobs) {
  Profile base;
  base.assign(size, 0, running);
  Profile profile;
  profile.copy(base);
  std::vector<std::int32_t> starts;
  for (const auto [from, width, length, takes_whole_steps] : jobs) {
    const std::int32_t start = starts.emplace_back(profile.earliest_fit(from, width, length));
    if (takes_whole_steps) {
      profile.take_whole_steps(start, width, length);
    } else {
      profile.take(from, start, width, length);
    }
  }
  return starts;
}

TEST(Profile, PlacesJobsAsItsScalarTwinDoesOnEveryTarget) {
  Random random(1);
  const auto draw = [&](std::int64_t low, std::int64_t high) {
    return static_cast<std::int32_t>(random.between(low, high));
  };
  for (int round = 0; round < 200; ++round) {
    const std::int32_t size = draw(1, 200);
    const std::int32_t longest = round % 2 == 0 ? 6 : 1000;
    std::vector<cluster::Ending> running(draw(0, size / 2));
    for (cluster::Ending& ending : running) ending = {draw(1, longest), draw(1, 2)};
    std::ranges::sort(running, std::greater{});
    std::vector<Placement> jobs(150);
    for (Placement& job : jobs)
      job = {draw(-1, std::int64_t{3} * longest), draw(1, draw(1, size)), draw(1, longest), draw(0, 1) == 0};
    const std::vector<std::int32_t> expected = place_all<ScalarProfile>(size, running, jobs);
    for (const VectorTarget target : vector_targets()) {
      vector_target() = target;
      ASSERT_EQ(vectorised<cluster::profile_bytes>([&]<class Width>(Width) {
                  return place_all<cluster::Profile<Width>>(size, running, jobs);
                }),
                expected);
    }
  }
}

}  // namespace
}  // namespace flowtime::testing
