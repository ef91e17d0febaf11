target_sources(cli_bench PRIVATE
    averaging.c derive.c drive_parsers.c dump.c expectations.c firmware_keys.c glass_keys.c
    key_table.c keys.c limits.c meter_keys.c nominal_gamma.c presets.c run_keys.c scenario.c
    settings.c table_files.c video_parsers.c
    data_sheet.c derived_values.c estimate_kickback.c estimate_response.c estimate_size.c
    gamma_voltages.c ladder.c light_curve.c pixel_facts.c
    driver_config.c driver_keys.c parts.c)
