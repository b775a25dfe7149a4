// Checks a certificate whose prices arrive one at a time, so that a file of millions is never held whole.
#pragma once

#include <memory>

#include "flowtime/certificate.hpp"

namespace flowtime::checker {

class CertificateChecker {
 public:
  virtual ~CertificateChecker() = default;

  virtual void add(const Price& /*entry*/) {}
  /// On the prices that were added, and on all of `certificate` but its prices.
  virtual CertificateVerdict verdict(const Certificate& certificate) = 0;
};

/// For the jobs' machine model. The jobs must outlive it. Throws InputError for a bad limit.
std::unique_ptr<CertificateChecker> make_checker(const Jobs& jobs, const CheckLimits& limits);

/// As verify_certificate(), but with a bound on the jobs as they were rounded.
CertificateVerdict verdict_on_the_grid(const Jobs& jobs, const Certificate& certificate,
                                       const CheckLimits& limits);

std::unique_ptr<CertificateChecker> make_claims_checker(const Jobs& jobs, const CheckLimits& limits);
std::unique_ptr<CertificateChecker> make_prices_checker(const Jobs& jobs, const CheckLimits& limits);

}  // namespace flowtime::checker
