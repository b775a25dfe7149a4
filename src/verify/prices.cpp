// Checks the entries of a cluster's certificate. priced_bound.cpp then works out what they prove.
//
// An entry with usages claims that no set of its jobs that fits the cluster uses more than its capacity. That
// is a knapsack, solved by listing the sets that no other beats in both processors and usage. Where the
// capacity is small, a table by usage confirms a true entry ten times as quickly.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <unordered_map>

#include "flowtime/error.hpp"
#include "model/ranges.hpp"
#include "model/text.hpp"
#include "verify/certificate_checker.hpp"
#include "verify/priced_bound.hpp"

namespace flowtime::checker {
namespace {

// A list has at most min(processors, capacity) + 1 sets, so the limit is never met where either is small.
constexpr std::int64_t first_knapsack_steps = 30'000'000;
constexpr std::int64_t knapsack_steps_per_usage = 4096;
constexpr std::size_t most_sets = std::size_t{1} << 21;
constexpr std::int64_t largest_table = 1000;
static_assert(2 * (max_cluster + 1) <= INT32_MAX);

struct JobSet {
  std::int64_t processors = 0;
  std::int64_t usage = 0;

  bool operator<(const JobSet& other) const { return processors < other.processors; }
};

class PricesChecker final : public CertificateChecker {
 public:
  PricesChecker(const Jobs& jobs, const CheckLimits& limits)
      : jobs_(jobs), allowance_(limits), named_in_(jobs.size()) {
    for (const std::string& name : jobs.source().pools.names) pools_.emplace(name, pools_.size() + 1);
    pools_[""] = 0;
  }

  void add(const Price& entry) override {
    if (!violation_.empty()) return;
    ++number_;
    allowance_.spend(16);
    const auto pool = pools_.find(entry.partition);
    const std::string problem = pool == pools_.end() ? unknown_pool(entry) : fault(entry, pool->second);
    if (problem.empty()) {
      entries_.push_back(entry, pool->second);
      allowance_.hold(bytes_to_evaluate(entries_));
    } else {
      violation_ = fmt::format("entry {} (from {} to {}) {}", number_, entry.start.to_string(),
                               entry.end.to_string(), problem);
    }
  }

  CertificateVerdict verdict(const Certificate& certificate) override {
    if (!certificate.periods.empty())
      throw InputError("the certificate is for one machine; leave out --cluster");
    if (certificate.processors != jobs_.cluster()) {
      violation_ = fmt::format("the certificate is for {} processors, not {}", certificate.processors,
                               jobs_.cluster());
    }
    if (!violation_.empty()) return {.violation = violation_};
    return {.valid = true, .bound = jobs_.grid().cost(priced_bound(jobs_, entries_, allowance_))};
  }

 private:
  [[nodiscard]] std::string unknown_pool(const Price& entry) const {
    return fmt::format(
        "names the partition {}, {}", printable(entry.partition),
        pools_.size() == 1 ? "but the jobs were read without --partition" : "and there is none of that name");
  }

  // What is wrong with the entry, or nothing.
  std::string fault(const Price& entry, std::size_t pool) {
    if (!entry.start.is_exact() || !entry.end.is_exact() || !entry.price.is_exact()) {
      return "has a number that is not exact";
    }
    if (entry.price.numerator() < 0) return "has the negative price " + entry.price.to_string();
    if (entry.end < entry.start) return "ends before it starts";
    if (!entry.capacity) return entry.usage.empty() ? "" : "has usages but no capacity";
    if (*entry.capacity < 0) return fmt::format("has the negative capacity {}", *entry.capacity);
    for (const auto [job, amount] : entry.usage) {
      if (job >= jobs_.size())
        return fmt::format("names job number {}, but there are {} jobs", job, jobs_.size());
      if (named_in_[job] == number_) return fmt::format("names job {} twice", printable(jobs_.id(job)));
      if (amount < 0)
        return fmt::format("gives job {} the negative usage {}", printable(jobs_.id(job)), amount);
      if (pool > 0 && jobs_.source().pools.codes[job] != pool - 1) {
        return fmt::format("names job {}, which is not in the partition {}", printable(jobs_.id(job)),
                           printable(entry.partition));
      }
      named_in_[job] = number_;
    }
    const std::int64_t size = pool_size(jobs_, pool);
    return *entry.capacity <= largest_table && holds_by_table(entry, size) ? "" : excess(entry, size);
  }

  // The table has the fewest processors in which a set reaches each usage, up to one more than the capacity.
  bool holds_by_table(const Price& entry, std::int64_t size) {
    const auto too_many = static_cast<std::int32_t>(size + 1);
    const std::int64_t too_much = *entry.capacity + 1;
    fewest_.assign(too_much + 1, too_many);
    fewest_[0] = 0;
    with_the_job_ = fewest_;
    for (const auto [job, amount] : entry.usage) {
      const auto processors =
          static_cast<std::int32_t>(std::min<std::int64_t>(jobs_.processors(job), too_many));
      const std::int64_t alone = std::min(amount, too_much);
      for (std::int64_t usage = 0; usage < alone; ++usage)
        with_the_job_[usage] = std::min(fewest_[usage], processors);
      for (std::int64_t usage = alone; usage <= too_much; ++usage)
        with_the_job_[usage] = std::min(fewest_[usage], fewest_[usage - alone] + processors);
      std::swap(fewest_, with_the_job_);
      allowance_.spend(1 + too_much / 16);
    }
    return fewest_.back() == too_many;
  }

  std::string excess(const Price& entry, std::int64_t size) {
    sets_.assign(1, {});
    for (const auto [job, amount] : entry.usage) {
      const std::int64_t processors = jobs_.processors(job);
      grown_.clear();
      for (const JobSet& set : sets_) {
        if (processors > size - set.processors) break;
        if (amount > *entry.capacity - set.usage) {
          return fmt::format(
              "is false: a set with job {} fits in {} of the {} processors and uses {}, "
              "more than the capacity of {}",
              printable(jobs_.id(job)), set.processors + processors, size,
              Number{Int128{set.usage} + amount}.to_string(), *entry.capacity);
        }
        grown_.push_back({set.processors + processors, set.usage + amount});
      }
      keep_unbeaten();
      allowance_.spend(sets_.size());
      steps_left_ += knapsack_steps_per_usage - std::ssize(sets_);
      if (steps_left_ < 0 || sets_.size() > most_sets) {
        throw InputError(fmt::format(
            "entry {} of the certificate is a knapsack too large to check; keep capacities below {}", number_,
            knapsack_steps_per_usage));
      }
    }
    return "";
  }

  void keep_unbeaten() {
    merged_.clear();
    std::merge(sets_.begin(), sets_.end(), grown_.begin(), grown_.end(), std::back_inserter(merged_));
    sets_.clear();
    for (const JobSet& set : merged_) {
      if (!sets_.empty() && set.usage <= sets_.back().usage) continue;
      if (!sets_.empty() && set.processors == sets_.back().processors) sets_.pop_back();
      sets_.push_back(set);
    }
  }

  const Jobs& jobs_;
  Allowance allowance_;
  std::unordered_map<std::string, std::size_t> pools_;  // By name, numbered as in PriceList.
  PriceList entries_;
  std::size_t number_ = 0;  // Of the last entry, from 1.
  std::string violation_;
  std::vector<std::size_t> named_in_;  // By job, the last entry that named it.
  std::vector<JobSet> sets_;           // Rising in both processors and usage.
  std::vector<JobSet> grown_;
  std::vector<JobSet> merged_;
  std::vector<std::int32_t> fewest_;
  std::vector<std::int32_t> with_the_job_;
  std::int64_t steps_left_ = first_knapsack_steps;
};

}  // namespace

std::unique_ptr<CertificateChecker> make_prices_checker(const Jobs& jobs, const CheckLimits& limits) {
  return std::make_unique<PricesChecker>(jobs, limits);
}

}  // namespace flowtime::checker
