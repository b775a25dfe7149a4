#include <fmt/core.h>

#include "flowtime/error.hpp"
#include "model/machine_model.hpp"
#include "model/rounding.hpp"
#include "verify/certificate_checker.hpp"

namespace flowtime {

std::unique_ptr<checker::CertificateChecker> checker::make_checker(const Jobs& jobs,
                                                                   const CheckLimits& limits) {
  if (const auto seconds = limits.time_limit; seconds && !(*seconds >= 0)) {
    throw InputError(fmt::format("--time-limit must be at least 0; got {}", *seconds));
  }
  if (const auto size = limits.memory_limit; size && !(*size > 0)) {
    throw InputError(fmt::format("--memory-limit must be above 0; got {}", *size));
  }
  constexpr ByModel<decltype(&make_checker)> makers{.one_machine = make_claims_checker,
                                                    .cluster = make_prices_checker};
  return makers[jobs](jobs, limits);
}

CertificateVerdict checker::verdict_on_the_grid(const Jobs& jobs, const Certificate& certificate,
                                                const CheckLimits& limits) {
  const auto checker = make_checker(jobs, limits);
  for (const Price& entry : certificate.prices) checker->add(entry);
  return checker->verdict(certificate);
}

CertificateVerdict verify_certificate(const Jobs& jobs, const Certificate& certificate,
                                      const CheckLimits& limits) {
  CertificateVerdict verdict = checker::verdict_on_the_grid(jobs, certificate, limits);
  if (verdict.valid) verdict.bound = RoundingMargin(jobs, 1).lowered(verdict.bound);
  return verdict;
}

}  // namespace flowtime
