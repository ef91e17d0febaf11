add_case_tests(parts.gamma gamma.sh)
add_case_tests(parts.data_sheet data_sheet.sh)
