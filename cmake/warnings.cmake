function(flowtime_set_warnings target)
  # Fused multiply-add would make floating-point results differ between processors.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           -ffp-contract=off)
endfunction()
