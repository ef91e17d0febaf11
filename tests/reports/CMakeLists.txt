add_case_tests(reports reported.sh LABELS unsanitized)
add_case_tests(reports.advice advice.sh)
foreach(part 0 1)
    add_script_test(reports.seeded_faults.${part} seeded.sh ARGS faults ${part} 2
        LABELS unsanitized TIMEOUT 1200)
endforeach()
start_early(100 reports.seeded_faults.0 reports.seeded_faults.1)
add_to_quick(reports.advice a_finding_is_no_plain_pass a_fault_without_a_cause_is_not_silent
    a_replay_is_diagnosed)
