// The constants that steer the cluster's search and its bound. They decide speed and quality only: with any
// sensible values, schedules are valid and bounds are true.
//
// Work is counted as Budget counts it, in units of 10 to 30 ns here. A share is a part of 1.
#pragma once

#include <array>
#include <cstddef>

namespace flowtime::cluster {

/// A range of temperatures, in mean weights x mean lengths.
struct Cooling {
  double hot = 0;
  double cold = 0;
};

/// How a run of annealing goes about it, if it has at least this much work for each job.
struct RunPlan {
  double least_work_per_job = 0;
  int levels = 1;
  double kept_share = 1;  ///< Of a level's jobs, those that count as large on the next coarser one.
  double beam_share = 0;  ///< Of the run's work. With none, it starts from the best schedule so far.
  /// With levels it is hot enough to reorder the largest jobs. Without, it must keep the schedule that it
  /// has.
  Cooling cooling{0.1, 0.01};
  /// A bundle's size is at most this many times that of the least large job.
  double largest_bundle = 2;
};

struct Stall {
  double least_gain = 0;
  int rounds = 0;
};

struct Tuning {
  struct {
    /// Work. The first steps are short, so that a small input ends at once.
    double first_work = 2000;
    double first_work_per_job = 50;
    double growth = 1.5;
    /// Work. Steps grow up to the larger of these, where planning them costs next to nothing.
    double usual_work = 2e7;
    double usual_work_per_job = 100;
    /// Work. A shorter step is over before a second thread has started.
    double least_parallel_work = 1e5;
    /// The schedule's longest task in a step may take this many times their mean.
    double longest_over_mean = 2;
    /// Seconds for a unit of work on one thread, until the first step has measured it.
    double first_seconds_per_work = 2.4e-8;
    /// The share of that measurement which one step hands on to the next.
    double speed_memory = 0.8;
  } steps;

  /// The bound's share of the work. The schedule gets the rest.
  struct {
    double usual = 0.5;
    /// With less work for each job than this, prices gain little after their first round.
    double scarce_work_per_job = 700;
    double if_scarce = 0.3;
    /// Where jobs have one width, the bound takes this much first, since its prices then guide the beam.
    double before_the_beam = 0.4;
    double after_the_beam = 0.05;
    /// After this many runs the best schedule of a few jobs is all but surely known, and only lacks a proof.
    unsigned runs_before_proof = 10;
    double for_proof = 0.95;
    /// Jobs. On one machine the exact search finds the schedule too, so it gets that share for slices this
    /// long.
    std::size_t longest_slice_for_proof = 300;
  } bound_share;

  /// A run is one construction by the beam, and one cooling from hot to cold.
  struct {
    /// Work for each job. The first run is quick, for whoever stops early, and each is longer than the last.
    double first_work_per_job = 500;
    double growth = 15;
    /// Work for each job. Past it, several runs merge into a better schedule than one finds.
    double most_work_per_job = 30'000;
    /// Entering a level costs work, and so does a beam, which a narrow one does not repay.
    std::array<RunPlan, 6> plans{{{0, 1},
                                  {100, 2, 0.3, 0, {5, 0.012}},
                                  {400, 3, 0.37, 0, {5, 0.012}},
                                  {1200, 4, 0.54, 0.12, {5, 0.012}},
                                  {8000, 4, 0.58, 0.22, {4.5, 0.012}},
                                  {25'000, 4, 0.63, 0.25, {3.7, 0.012}}}};
    /// Work for each job. Where jobs have one width, a run with this much gives the beam this share.
    RunPlan plan_for_one_width{.least_work_per_job = 400, .beam_share = 0.4, .cooling{0.03, 0.001}};
    /// Work. A shorter run would be all overhead.
    double least_work = 20'000;
    /// Steps. The temperature changes only between them.
    double least_steps = 12;
    /// A run takes all the work that is left, if that is less than this many times its own.
    double last_run_stretch = 40;
    /// Jobs. Up to this size a run has too few chunks for two threads, so two run at once.
    std::size_t most_jobs_for_two = 4000;
    /// Jobs. Up to this size every policy gives the search a start.
    std::size_t most_jobs_for_all_policies = 10'000;
  } runs;

  struct {
    /// Mean lengths. The search finds shorter waits by itself.
    double least_delay = 10;
    /// Mean lengths. A log with a shorter mean wait is not overloaded.
    double least_mean_wait = 3;
    /// Shares of the known wait. A run often gains more than deferring does, so before the first run only a
    /// large gain counts.
    double share_to_beat_at_first = 0.6;
    double share_to_beat_later = 0.8;
    /// Jobs. Above it, a second policy costs more time than it gains.
    std::size_t most_jobs_for_two_policies = 200'000;
  } deferral;

  struct {
    /// Mean weights, for the whole cluster standing idle. It keeps the beam from putting off wide jobs.
    double idle_price = 3.5;
    /// The share of the jobs, the smallest, that do not tell states apart, so that the states stay diverse.
    double small_share = 0.75;
    /// Jobs. Shorter segments mean more seams, and longer ones fewer tasks for the threads.
    std::size_t longest_segment = 2800;
    /// Jobs taken on either side of a segment, so that its beam does not start or end on an empty cluster.
    std::size_t overlap = 100;
    /// Waiting jobs. A longer queue makes a state no dearer to expand.
    std::size_t costliest_queue = 30;
    /// States. A wider beam gains less than another run does.
    double widest = 2000;
    /// Work for each state and waiting job, until the beam has measured it.
    double first_work_per_load = 30;
    /// Recorded starts. They are the only memory that grows with the work.
    std::size_t longest_trail = 4'000'000;
    /// Jobs that a rollout places one by one. The rest flow as a fluid, on this share of the processors.
    std::size_t placed_jobs = 12;
    double usable_share = 0.9;
    /// Children of each kind for a state. More gained nothing.
    int variations = 2;
  } beam;

  struct {
    /// Mean lengths, added to a job's length in its size.
    double extra_length = 0.025;
    /// The share of the largest bundle's size which one more job may leave idle.
    double idle_share = 0.1;
    /// A share of the cluster. A wider bundle would be far harder to place than its jobs are.
    double widest_bundle = 0.1;
    /// Bundles that a job may choose from.
    std::size_t open_bundles = 8;
    /// Each level has this many times the work of the one before.
    double work_growth = 1.3;
    /// Work for each of its jobs. It is kept back for entering a level, so that a run reaches its last.
    double entry_work_per_job = 60;
    /// Work for each job. With this much left, a run can spare a schedule of all the jobs after each level.
    double work_per_job_for_early_offers = 1000;
  } levels;

  struct {
    /// Work for each job and unit of effort, until a step has measured it, and its growth at each level. The
    /// guess errs high, since a step that spends too little only leaves more for the next.
    double first_work_per_effort = 2000;
    double growth_per_level = 3;
    /// The most of a level's work that its first step plans on that guess.
    double first_step_share = 0.25;
    /// Jobs. Moves fail near the end of a chunk, but more chunks keep more threads busy.
    std::size_t shortest_chunk = 4000;
    std::size_t longest_chunk = 12'000;
    std::size_t chunks_wanted = 4;
  } annealing;

  struct {
    /// Jobs. How far a partner is looked for, among later releases and in the queue, and how far a move may
    /// put a job back. A large job must be able to step behind a whole burst of small ones.
    int farthest_release = 600;
    int farthest_behind = 2000;
    std::size_t longest_queue = 1000;
    /// Partners. An anchor with more gets no more moves.
    std::size_t partners_that_count = 50;
    /// Jobs that one move may place, and starts that it may change, while it gains nothing. One that gains
    /// goes on, since on a busy log the best moves shift thousands of jobs.
    int most_placed = 400;
    std::size_t most_changes = 150;
    /// Jobs. The hole that a job leaves this far ahead is not worth waiting for.
    int farthest_hole = 400;
    /// Steps of the profile from before a job's old start, in which it may find an earlier hole.
    std::size_t past_steps = 20;
    /// The shares of the moves in which jobs that are pushed back yield, and in which a partner has
    /// followers.
    float yielding_share = 0.35F;
    float follower_share = 0.35F;
    /// Mean lengths. A move is followed while it loses less, since later jobs may win that back.
    float recoverable_loss = 1.25F;
    /// Moves for each job and unit of effort, where jobs have one width and moves are cheap.
    float queue_moves_per_effort = 16;
  } moves;

  struct {
    /// Jobs. A longer slice loses less at its ends, but converges more slowly.
    std::size_t longest = 8000;
    /// Bytes that a slice's linear program may come to hold for each job.
    std::size_t bytes_per_job = 1000;
    /// Work for each job. The first round only evaluates the fluid's prices. It takes several to beat those.
    double first_round_work_per_job = 100;
    double least_work_per_job = 1000;
    /// Rounds of column generation. By then the prices have stopped rising.
    int most_rounds = 600;
    /// The share of a slice's work, at its end, in which the program stops growing and the prices converge.
    double cooling_share = 0.22;
    /// Shares of a slice's work for the prices that a certificate can state. They get more until they have
    /// had their least rounds. Past the most, too little is left for window cuts to pay.
    double usual_plain_share = 0.44;
    double most_plain_share = 0.7;
    int least_plain_rounds = 15;
    /// Prices have stalled once the bound has not risen by this share, for half as many rounds again as it
    /// took to get there, and these more. Window cuts take over sooner, unless a certificate is wanted.
    Stall stall{1.0 / 512, 20};
    Stall stall_before_windows{1.0 / 32, 10};
  } slices;

  struct {
    /// Cells of time that a job may wait through. Pricing it takes a step for each.
    double most_cells_per_job = 64;
    /// A slice with enough cells at first has fewer than one for each job. Overloads then split those that
    /// matter.
    std::size_t ample_first_cells = 500;
    std::size_t most_jobs_per_two_cells = 6;
    /// Instants for each job at which a round looks for cuts. Early cuts seldom last, so it begins with
    /// fewer.
    double first_instants_per_job = 0.14;
    double instants_per_job = 0.25;
    /// Columns for each job in a round. More would mostly go unused.
    int new_columns_per_job = 3;
    /// Rounds. Until then the solution is too far from the optimum for its cuts to last.
    int rounds_without_cuts = 2;
    /// The least scales of a share and of a price, in mean weights, so that one of 0 can still move.
    float least_share_scale = 0.15F;
    double least_price_scale = 0.1;
    /// The shares of the surrounding price level that count towards a price's scale.
    double cell_level_share = 0.3;
    double cut_level_share = 0.2;
    /// A share of a row's capacity. It limits the step of a row that few columns touch.
    double least_load = 0.03;
  } program;

  struct {
    /// Jobs in one separation. More would cost more time than they add.
    std::size_t most_items = 200;
    /// Running shares above which a job is fixed at 1, in two of the attempts, and lifted back in later.
    float sure_share = 0.98F;
    float likely_share = 0.6F;
    /// Usage. Knapsack tables, and the checker's work, grow with a cut's capacity.
    int largest_capacity = 400;
    /// Widths tried as the divisor in mixed-integer rounding, the most fractional first.
    std::size_t most_divisors = 4;
    /// A share of the largest usage. A cut that is violated by less would hardly move the bound.
    float least_violation = 0.03F;
    /// A cut extends in time for as long as this share of its violation is left.
    double kept_violation = 0.45;
    double kept_window_violation = 0.3;
    /// Windows drawn for a job as wide as the cluster. Narrow jobs are seldom blocked, and get fewer.
    double windows_per_job = 1.5;
    /// Shares of a column. Smaller ones are noise: no window is drawn for them, or they are not counted.
    float least_spread_share = 0.01F;
    float least_counted_share = 1e-3F;
  } cuts;

  struct {
    /// States in a layer. Each pass is so much wider than the last that the earlier ones cost little.
    std::size_t first_width = 16;
    std::size_t width_growth = 8;
    /// The same under a maximum wait, where each pass that finds a schedule is run again.
    std::size_t width_growth_for_max_wait = 3;
    /// States. Each is tested for dominance against this many at most, which keeps a layer's time linear.
    std::size_t most_rivals = 200;
  } exact;

  /// The exact search on one machine without preemption.
  struct {
    /// Jobs at the end of a partial sequence that the exchange rules move. More drop few further states.
    std::size_t rotated_jobs = 4;
    int exchanged_jobs = 8;
    /// Jobs. With fewer, a proof is so quick that fine prices do not pay. The cells, starts and rounds below
    /// then shrink in proportion, down to a half.
    std::size_t jobs_for_finest_prices = 200;
    /// Cells of time in the table of prices. A job loses up to a cell's rent, so they must be short.
    std::size_t cells_per_job = 600;
    /// Rows of the table. A job's price is that of the row's first cell.
    std::size_t rows_per_job = 50;
    /// Cells x jobs, and rows x jobs. They limit the time that the table takes, and its memory.
    std::size_t most_pricings = 100'000'000;
    std::size_t most_table_entries = 2'000'000;
    /// Points of the subgradient method's grid in a mean length. Its time grows with them.
    double points_per_length = 12;
    /// Jobs at each point. Between its full passes it tries only those that were the best there.
    std::size_t starts_per_point = 16;
    std::size_t rounds_between_full_passes = 25;
    /// Its steps, in mean weights for each tick of a job's length, shrink by e^step_decay over its rounds.
    std::size_t rounds = 300;
    double first_step = 0.3;
    double step_decay = 3;
    /// The shares that a round has in the running means of its direction and of its result.
    double direction_share = 0.1;
    double result_share = 0.05;
    /// States in a layer, in each pass but the last, which has no limit. Narrow ones find the ceiling, and
    /// only the last is dear.
    std::array<std::size_t, 4> widths{4, 50, 24, 400'000};
    /// Passes before the table is made. They prove most inputs that are lightly loaded.
    std::size_t passes_without_prices = 2;
    /// Jobs. A slice this long gets as much work for this search as for its prices. The ratio goes with the
    /// inverse square of its length, since a proof soon gets out of reach.
    double jobs_for_equal_work = 600;
    /// States x jobs that one thread bounds at a time, and such tasks between two looks at the clock.
    std::size_t jobs_per_task = 20'000;
    std::size_t tasks_per_round = 64;
    /// Work. The search looks at the best known schedule this often.
    double work_per_turn = 50'000;
  } sequencing;
};

inline constexpr Tuning tuning{};

}  // namespace flowtime::cluster
