// How the one time limit is shared: all the time that a stage may take, or keeps back for later stages.
#pragma once

#include "model/machine_model.hpp"

namespace flowtime::reserve {

/// Writing a report takes up to this many times as long as reading its jobs did.
constexpr ByModel<double> report_per_reading_second{.one_machine = 5, .cluster = 10};
/// Reading and writing may take this share of a comparison's limit, so that a slow pipe leaves it some time.
constexpr double most_share_for_files = 0.5;

/// The policies that a cluster's search starts from get this share of the limit, and at least these seconds.
/// Only conservative backfilling on a long queue needs more.
constexpr double share_for_starting_policies = 0.2;
constexpr double least_seconds_for_starting_policies = 0.25;

/// Listing a cluster's prices and checking them takes this many times the work of pricing, on one thread.
constexpr double certificate_work_per_pricing = 4;
constexpr double least_pricing_work_per_job = 10;
/// Sorting the jobs of a long queue and placing them, which no clock interrupts.
constexpr double placing_seconds_per_job = 5e-7;
/// A policy that may not finish leaves that time for the schedule that would stand in, up to this share.
constexpr double most_share_for_a_stand_in = 0.5;

/// On one machine, a solve leaves this share of the limit to the certificate. Of the time that is left when
/// each starts, the least charges may take the second share, and the check of the cores the third.
constexpr double share_for_certificate = 0.3;
constexpr double share_for_least_charges = 0.85;
constexpr double share_for_checking_cores = 0.25;

/// After a cluster's search: sorting the schedule, checking it, and making the result.
constexpr double final_check_seconds_per_job = 6e-7;

/// The tuner learns for this share of its limit. The rest is for the figures and the bound of the test jobs.
constexpr double share_for_learning = 0.75;
/// The replay of the current settings gets this share of the limit, or else is tried on fewer of the test
/// jobs.
constexpr double share_for_current_replay = 0.15;
/// That of the tuned settings takes up to this many times as long, and may pass the limit by these seconds.
constexpr double tuned_per_current_replay = 4;
constexpr double grace_for_tuned_replay = 0.2;

/// Even a time limit of 0 leaves a comparison's policies these seconds, which are enough for a small trace.
constexpr double least_seconds_for_rows = 0.1;
/// A search's first answer, which no clock interrupts. A comparison does without it where it would pass the
/// limit by more than goes unnoticed.
constexpr double first_answer_seconds_per_job = 1e-6;
constexpr double unnoticed_seconds = 0.2;
/// These are shares of the time that is left in a comparison. The paper's three rows leave the search half.
constexpr double share_for_a_papers_row = 0.2;
constexpr double share_for_a_replay = 0.5;
constexpr double share_for_other_sizes = 0.5;
/// A cluster's search ends a little after its limit.
constexpr double share_for_a_comparisons_search = 0.98;
/// Scoring the search's row and wording the answer take this many times as long as scoring the record did.
constexpr double wrap_up_per_second_of_scoring = 2;

}  // namespace flowtime::reserve
