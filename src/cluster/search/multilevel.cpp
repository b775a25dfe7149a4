#include "cluster/search/multilevel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cluster/tuning.hpp"
#include "model/sorting.hpp"

namespace flowtime::cluster {
namespace {

// The same bits on every platform, which std::pow does not promise.
double between(double first, double last, double share) {
  double root = last / first;
  for (int bit = 0; bit < 12; ++bit) {
    root = std::sqrt(root);
    share *= 2;
    if (share < 1) continue;
    first *= root;
    --share;
  }
  return first;
}

std::int64_t divided_up(std::int64_t value, std::int64_t divisor) {
  return value / divisor + (value % divisor > 0 ? 1 : 0);
}

}  // namespace

MultilevelAnnealing::MultilevelAnnealing(const Workload& workload, Time max_wait, Starts& best,
                                         const SlicedBound& slices, StartingPoint starting_point,
                                         const RunPlan& plan, Random random)
    : workload_(workload),
      max_wait_(max_wait),
      incumbent_(best),
      starting_point_(starting_point),
      random_(random),
      one_width_(has_one_width(workload)),
      levels_(plan.levels),
      beam_share_(plan.beam_share),
      cooling_(plan.cooling) {
  double longest = 0;
  for (const RigidJob& job : workload.jobs) {
    longest = std::max(longest, static_cast<double>(job.processing.value));
    mean_length_ += static_cast<double>(job.processing.value) / static_cast<double>(workload.jobs.size());
    mean_weight_ += static_cast<double>(job.weight.value) / static_cast<double>(workload.jobs.size());
  }
  // A chunk has room for a few of the longest jobs in a row, and thousands of the others.
  tick_ = 1 + static_cast<std::int64_t>(std::max(8 * longest, 2000 * mean_length_) / chunk_span);
  mean_length_ = std::max(1.0, mean_length_ / static_cast<double>(tick_));
  if (mean_weight_ == 0) mean_weight_ = 1;
  std::vector<RigidJob> rounded;
  rounded.reserve(workload.jobs.size());
  for (const RigidJob& job : workload.jobs) {
    rounded.push_back({Time{divided_up(job.release.value, tick_)},
                       Time{divided_up(job.processing.value, tick_)}, job.weight, job.processors});
  }
  hierarchy_ = make_levels(std::move(rounded), workload.size, plan);
  choose_level(0);
  if (beam_share_ == 0) {
    begin_annealing(incumbent_on_this_level());
  } else if (one_width_) {
    std::vector<PlacedPrices> prices;
    slices.list_prices(prices);
    construction_.emplace(level_workload(), HeuristicPrices(prices, slices.unit(), workload.size, tick_), 0);
  } else {
    const double price = tuning.beam.idle_price *
                         (starting_point == StartingPoint::beam ? between(0.2, 8, random_.unit()) : 1);
    construction_.emplace(level_workload(),
                          HeuristicPrices(price * mean_weight_ / static_cast<double>(workload.size)),
                          tuning.beam.small_share);
  }
}

// A bundle waits as long as its largest job does.
Starts MultilevelAnnealing::incumbent_on_this_level() const {
  Starts targets(jobs_.size());
  std::vector<double> largest(jobs_.size());
  for (JobIndex job = 0; job < workload_.jobs.size(); ++job) {
    JobIndex bundle = job;
    for (int level = levels_ - 1; level > level_ && bundle != left_out; --level)
      bundle = hierarchy_[level].bundle_of[bundle];
    if (bundle == left_out) continue;
    const RigidJob& own = workload_.jobs[job];
    if (area_of(own) <= largest[bundle]) continue;
    largest[bundle] = area_of(own);
    targets[bundle] = jobs_[bundle].release + Time{(incumbent_[job] - own.release).value / tick_};
  }
  return left_shift(level_workload(), targets);
}

void MultilevelAnnealing::choose_level(int level) {
  jobs_ = hierarchy_[level].jobs;
  mean_area_ = 0;
  for (const RigidJob& job : jobs_) mean_area_ += area_of(job) / static_cast<double>(jobs_.size());
  effort_per_work_ = level == 0
                         ? 1 / (tuning.annealing.first_work_per_effort * static_cast<double>(jobs_.size()))
                         : effort_per_work_ / tuning.annealing.growth_per_level;
  level_ = level;
}

void MultilevelAnnealing::begin_annealing(Starts starts) {
  best_ = starts_ = std::move(starts);
  order_ = time_order(starts_);
}

// From the schedule of the level before.
Starts MultilevelAnnealing::refined_to(int level, const Starts& coarse, Budget& budget) const {
  const Workload workload{workload_.size, hierarchy_[level].jobs};
  Starts starts = refine(hierarchy_[level], hierarchy_[level - 1].jobs, coarse);
  budget.spend(20 * starts.size());
  return fill_holes(workload, starts, Movable::all_jobs, budget) ? starts : left_shift(workload, starts);
}

// On a long log one run takes all the time, and whoever stops it early should have what it has found so far.
void MultilevelAnnealing::offer_without_annealing(Budget& budget) {
  Starts starts = best_;
  for (int level = level_ + 1; level < levels_; ++level) {
    starts = refined_to(level, starts, budget);
    if (budget.stop_reason()) return;
  }
  offer_ = left_shift(workload_, starts);
}

void MultilevelAnnealing::enter_next_level(Budget& budget) {
  begin_annealing(refined_to(level_ + 1, best_, budget));
  hierarchy_[level_] = {};
  choose_level(level_ + 1);
  progress_ = 0;
}

// A level that overspends takes from all later ones.
double MultilevelAnnealing::work_for_this_level(double work_left) const {
  double all_shares = 1 - progress_;
  double share = 1;
  for (int level = level_ + 1; level < levels_; ++level) {
    all_shares += share *= tuning.levels.work_growth;
    work_left -= tuning.levels.entry_work_per_job * static_cast<double>(hierarchy_[level].jobs.size());
  }
  return progress_ >= 1 ? 0 : work_left * (1 - progress_) / all_shares;
}

std::size_t MultilevelAnnealing::plan(double work, double work_left, double seconds_per_work,
                                      Budget& budget) {
  if (construction_) {
    const double done = beam_share_ * construction_->share_done();
    return construction_->plan(work, work_left * (beam_share_ - done) / (1 - done), seconds_per_work);
  }
  while (level_ + 1 < levels_ && work_for_this_level(work_left) <= 0) enter_next_level(budget);
  const double for_the_level = work_for_this_level(work_left);
  // The first step is short, since what a move costs on this level is only a guess.
  if (progress_ == 0) work = std::min(work, for_the_level * tuning.annealing.first_step_share);
  offers_early_ =
      progress_ == 0 && level_ > 0 && level_ + 1 < levels_ &&
      work_left > tuning.levels.work_per_job_for_early_offers * static_cast<double>(workload_.jobs.size());
  const bool ends_level = 1.25 * work >= for_the_level;
  if (ends_level) work = for_the_level;
  const double advance = (1 - progress_) * (ends_level ? 1 : work / for_the_level);
  // Each level starts warmer than the one before ended, since the new jobs need room.
  const double cooled = (level_ + 2 * progress_ + advance) / (levels_ + 1);
  step_ = {static_cast<float>(work * effort_per_work_),
           static_cast<float>(mean_length_ * between(cooling_.hot, cooling_.cold, cooled))};
  progress_ = ends_level ? 1 : progress_ + advance;
  step_seed_ = random_.bits();
  tasks_.clear();
  cut_chunks();
  budget.spend(2 * jobs_.size());
  return tasks_.size() + 1;
}

// At other places in each step, so that no seam lasts.
void MultilevelAnnealing::cut_chunks() {
  const std::size_t length = std::clamp(order_.size() / tuning.annealing.chunks_wanted,
                                        tuning.annealing.shortest_chunk, tuning.annealing.longest_chunk);
  const std::int64_t max_wait = max_wait_.value / tick_;
  std::vector<JobIndex> running;
  for (std::size_t first = 0, last = 0; first < order_.size(); first = last) {
    std::size_t end = first + length * 3 / 4 + random_.below(static_cast<int>(length / 2));
    if (end + length / 2 > order_.size()) end = order_.size();
    const Time start = starts_[order_[first]];
    Task& task = tasks_.emplace_back();
    task.origin =
        first == 0 && start - jobs_.front().release < Time{chunk_span / 2} ? jobs_.front().release : start;
    const auto local = [&](Time time, std::int64_t more = 0) {
      return static_cast<std::int32_t>(
          std::clamp<Int128>(Int128{(time - task.origin).value} + more, -chunk_span, chunk_span));
    };
    Chunk& chunk = task.chunk;
    std::erase_if(running, [&](JobIndex job) { return starts_[job] + jobs_[job].processing <= task.origin; });
    for (const JobIndex job : running)
      chunk.running.emplace_back(local(starts_[job] + jobs_[job].processing), jobs_[job].processors);
    std::sort(chunk.running.begin(), chunk.running.end(), std::greater{});
    for (; last < end && local(starts_[order_[last]]) < chunk_span; ++last) {
      const JobIndex index = running.emplace_back(order_[last]);
      const RigidJob& job = jobs_[index];
      chunk.slots.push_back(
          {local(starts_[index]), std::max(0, local(job.release)),
           static_cast<std::int32_t>(job.processing.value), static_cast<std::int32_t>(job.processors),
           static_cast<float>(static_cast<double>(job.weight.value) / mean_weight_),
           std::sqrt(static_cast<float>(area_of(job) / mean_area_)), local(job.release, max_wait), index});
    }
    chunk.size = static_cast<std::int32_t>(workload_.size);
    chunk.limit = last < order_.size() ? local(starts_[order_[last]]) : chunk_span;
    chunk.mean_length = static_cast<float>(mean_length_);
  }
}

// The first task looks after what the step before left, so that no thread waits for that.
void MultilevelAnnealing::run(std::size_t task, Budget& budget) {
  if (construction_) return construction_->run(task, budget);
  if (task == 0) {
    keep_best();
    if (offers_early_) offer_without_annealing(budget);
    budget.spend((tick_ == 1 ? 4 : 16) * jobs_.size());
    return;
  }
  Random random(step_seed_ + task);
  (one_width_ ? anneal_queues : anneal_order)(tasks_[task - 1].chunk, step_, random, budget);
}

void MultilevelAnnealing::keep_best() {
  merge_better(jobs_, Time{max_wait_.value / tick_}, best_, starts_);
  if (level_ + 1 == levels_) offer_ = tick_ == 1 ? best_ : left_shift(workload_, best_);
}

std::optional<std::string_view> MultilevelAnnealing::collect(double work) {
  if (construction_ && construction_->share_done() == 1) {
    Starts starts = construction_->schedule();
    if (starting_point_ == StartingPoint::beam_and_incumbent)
      merge_better(jobs_, Time{max_wait_.value / tick_}, starts, incumbent_on_this_level());
    begin_annealing(std::move(starts));
    construction_.reset();
    if (levels_ == 1) merge_better(workload_.jobs, max_wait_, incumbent_, left_shift(workload_, starts_));
    return "beam";
  }
  if (tasks_.empty()) return std::nullopt;
  order_.clear();
  for (const auto& [chunk, origin] : tasks_) {
    for (const Slot& slot : chunk.slots) starts_[order_.emplace_back(slot.job)] = origin + Time{slot.start};
  }
  const double measured = step_.effort / std::max(work - 8.0 * static_cast<double>(jobs_.size()), work / 4);
  effort_per_work_ = std::min(measured, 8 * effort_per_work_);
  const bool ends_level = progress_ >= 1;
  if (ends_level) keep_best();
  if (!offer_.empty()) merge_better(workload_.jobs, max_wait_, incumbent_, std::exchange(offer_, {}));
  if (ends_level) return "annealing";
  return std::nullopt;
}

}  // namespace flowtime::cluster
