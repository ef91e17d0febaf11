add_case_tests(panel.physics physics.sh)
add_case_tests(panel.solver solver.sh)
