// Simulated annealing on the order of the starts, which scheduling calls an activity list (Bouleimen and
// Lecocq, 2003). One job, the anchor, sweeps along the order, so the jobs that run at its start are always at
// hand. Its partner is a job that waits while it runs, and a move puts the partner first, or the anchor last,
// or both. Large jobs get more moves, and a higher temperature.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "cluster/search/move_evaluator.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {
namespace {

template <class Width>
class OrderAnnealer {
 public:
  [[gnu::noinline]] OrderAnnealer(Chunk& chunk, Random& random)
      : chunk_(chunk),
        slots_(chunk.slots),
        random_(random),
        evaluator_(chunk),
        jobs_(slots_.size()),
        position_(slots_.size()) {
    // For the while, a job's number is its place among the releases.
    std::iota(position_.begin(), position_.end(), 0);
    std::ranges::stable_sort(position_, {}, [&](int position) { return slots_[position].release; });
    for (JobIndex number = 0; number < slots_.size(); ++number)
      jobs_[number] = std::exchange(slots_[position_[number]].job, number);
  }

  void run(AnnealingStep step, Budget& budget) {
    const float sweeps = std::ceil(step.effort);
    step.effort /= sweeps;
    for (int done = 0; done < static_cast<int>(sweeps) && sweep(step, budget);) ++done;
    for (Slot& slot : slots_) slot.job = jobs_[slot.job];
  }

 private:
  bool sweep(AnnealingStep step, Budget& budget) {
    running_ = chunk_.running;
    queue_.clear();
    released_ = 0;
    std::int32_t now = 0;
    for (int anchor = 0; anchor + 1 < std::ssize(slots_); ++anchor) {
      if (anchor > 0) {
        const Slot& previous = slots_[anchor - 1];
        now = previous.start;
        while (!running_.empty() && running_.back().first <= now) running_.pop_back();
        const Ending ending{now + previous.length, previous.width};
        running_.insert(std::upper_bound(running_.begin(), running_.end(), ending, std::greater{}), ending);
      }
      const float root = std::sqrt(slots_[anchor].size_factor);
      // Drawn in two stages, so that an anchor with little chance costs nothing.
      const float most = step.effort * root * std::sqrt(root) *
                         std::sqrt(static_cast<float>(tuning.moves.partners_that_count));
      if (random_.unit() < most) visit(anchor, now, std::max(most, 1.0F), step.temperature);
      if (!budget.spend(2 + evaluator_.take_work() + std::exchange(work_, 0))) return false;
    }
    return true;
  }

  void visit(int anchor, std::int32_t now, float most_moves, float temperature) {
    find_partners(anchor);
    const float share = static_cast<float>(std::min(partners_.size(), tuning.moves.partners_that_count)) /
                        tuning.moves.partners_that_count;
    int moves = static_cast<int>(most_moves * std::sqrt(share) + random_.unit());
    if (moves > 0) base_.assign(chunk_.size, now, running_);
    for (; moves > 0 && !partners_.empty(); --moves) {
      work_ += 8;
      if (!draw_move(anchor, temperature) || !evaluator_.evaluate(move_, base_)) continue;
      apply(anchor);
      find_partners(anchor);
    }
  }

  [[gnu::noinline]] void find_partners(int anchor) {
    const Slot& own = slots_[anchor];
    const int count = static_cast<int>(slots_.size());
    for (; released_ < count && slots_[position_[released_]].release <= own.start; ++released_)
      queue_.push_back(released_);
    std::erase_if(queue_, [&](int number) { return position_[number] < anchor; });
    partners_.clear();
    for (const int number : std::span(queue_).last(std::min(queue_.size(), tuning.moves.longest_queue))) {
      if (slots_[position_[number]].start > own.start) partners_.push_back(position_[number]);
    }
    int number = released_;
    for (; number < std::min(count, released_ + tuning.moves.farthest_release); ++number) {
      const Slot& other = slots_[position_[number]];
      if (other.release >= own.start + own.length) break;
      if (other.start > other.release) partners_.push_back(position_[number]);
    }
    work_ += 4 + (queue_.size() + number - released_) / 4;
  }

  // The likeliest to gain is a partner of about the anchor's size.
  int draw_partner(const Slot& anchor) {
    const auto draw = [&] { return partners_[random_.below(static_cast<int>(partners_.size()))]; };
    const auto difference = [&](int position) {
      return std::abs(std::bit_cast<int>(slots_[position].size_factor) -
                      std::bit_cast<int>(anchor.size_factor));
    };
    int partner = draw();
    for (int rivals = random_.below(4); rivals > 0; --rivals) {
      if (const int rival = draw(); difference(rival) < difference(partner)) partner = rival;
    }
    return partner;
  }

  [[gnu::noinline]] bool draw_move(int anchor, float temperature) {
    const int partner = draw_partner(slots_[anchor]);
    const Slot& other = slots_[partner];
    const float kind = random_.unit();
    move_.anchor = anchor;
    move_.behind = kind < 0.55F ? -1 : partner;
    move_.ahead.clear();
    if (kind < 0.8F) {
      move_.ahead.push_back(partner);
      // Jobs that started together often gain only together.
      int followers = random_.unit() < tuning.moves.follower_share ? 1 + random_.below(4) : 0;
      for (int next = partner + 1; followers > 0 && next < std::min<int>(partner + 12, slots_.size());
           ++next) {
        const Slot& slot = slots_[next];
        if (slot.start == slot.release || slot.release > other.start || slot.width < other.width - slot.width)
          continue;
        move_.ahead.push_back(next);
        --followers;
      }
    }
    move_.yields = random_.unit() < tuning.moves.yielding_share ? 1 + random_.below(3) : 0;
    move_.yield_share = random_.unit();
    move_.yield_share *= random_.unit();
    const float size_factor = std::sqrt(slots_[anchor].size_factor * other.size_factor);
    move_.threshold = temperature * size_factor * random_.exponential();
    move_.recoverable = tuning.moves.recoverable_loss * chunk_.mean_length * size_factor;
    return partner > anchor && move_.behind - anchor <= tuning.moves.farthest_behind;
  }

  void apply(int anchor) {
    int last = anchor;
    for (const auto [position, start] : evaluator_.changes()) {
      slots_[position].start = start;
      last = std::max(last, position);
    }
    int next = anchor + 1;
    for (; next < std::ssize(slots_) && (next <= last || slots_[next].start < slots_[next - 1].start);
         ++next) {
      if (slots_[next].start >= slots_[next - 1].start) continue;
      const Slot slot = slots_[next];
      int place = next;
      for (; place > anchor && slots_[place - 1].start > slot.start; --place)
        slots_[place] = slots_[place - 1];
      slots_[place] = slot;
    }
    for (int position = anchor; position < next; ++position) position_[slots_[position].job] = position;
    work_ += (next - anchor) / 2;
  }

  Chunk& chunk_;
  std::vector<Slot>& slots_;
  Random& random_;
  MoveEvaluator<Width> evaluator_;
  std::vector<JobIndex> jobs_;  // By number.
  std::vector<int> position_;   // By number.
  std::vector<Ending> running_;
  std::vector<int> queue_;  // The numbers of the released jobs from the anchor on.
  int released_ = 0;
  std::vector<int> partners_;
  Profile<Width> base_;
  Move move_;
  std::uint64_t work_ = 0;
};

}  // namespace

void anneal_order(Chunk& chunk, AnnealingStep step, Random& random, Budget& budget) {
  vectorised<profile_bytes>(
      [&]<class Width>(Width) { OrderAnnealer<Width>(chunk, random).run(step, budget); });
}

}  // namespace flowtime::cluster
