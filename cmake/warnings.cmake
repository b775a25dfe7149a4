function(flowtime_set_warnings target)
  # Fused multiply-add would make floating-point results differ between processors. Semantic interposition
  # would stop position-independent code from inlining its own functions.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           -ffp-contract=off -fno-semantic-interposition)
endfunction()
