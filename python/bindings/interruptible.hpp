// Python handles signals on its main thread only, between bytecodes. So long work runs on a thread of its
// own, while the caller, without the GIL, wakes now and then to look for signals and to pass on progress.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "bindings.hpp"
#include "flowtime/solve.hpp"

namespace flowtime::python {

using OnProgress = std::function<void(const Progress&)>;
using Work = std::function<void(const std::stop_token&, const OnProgress&)>;

/// Calls `progress`, unless it is None, with (seconds, objective, lower bound) on the calling thread. If that
/// or a signal handler raises, stops the work, waits for it, and returns the exception. Otherwise returns
/// None.
nb::object run_interruptibly(const Work& work, nb::handle progress);

/// (What `work` returns for these options, the exception that cut it short or None).
template <class Function>
nb::tuple solve_interruptibly(SolveOptions options, nb::handle progress, Function work) {
  std::optional<decltype(work(options))> value;
  const nb::object exception = run_interruptibly(
      [&](const std::stop_token& stop_token, const OnProgress& on_progress) {
        options.stop_token = stop_token;
        options.on_progress = on_progress;
        value.emplace(work(options));
      },
      progress);
  return nb::make_tuple(value ? nb::cast(std::move(*value)) : nb::none(), exception);
}

}  // namespace flowtime::python
