add_case_tests(settings.idle idle.sh LABELS quick)
add_case_tests(settings.solver_limits solver_limits.sh LABELS quick)
add_case_tests(settings.same_glass same_glass.sh LABELS quick)
add_case_tests(settings.every_key every_key.sh LABELS unsanitized)
