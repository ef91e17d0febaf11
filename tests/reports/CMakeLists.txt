add_case_tests(reports reported.sh LABELS unsanitized)
add_case_tests(reports.advice advice.sh)
foreach(part 0 1)
    add_script_test(reports.seeded_faults.${part} seeded.sh ARGS faults ${part} 2
        LABELS unsanitized TIMEOUT 1200)
endforeach()
start_early(100 reports.seeded_faults.0 reports.seeded_faults.1)
