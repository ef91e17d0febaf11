#!/usr/bin/env bash
# Faults that people meet on real panels: each shows, and is named; our firmware runs clean.
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

EXAMPLES=$TCONSIM_SOURCE/examples/faults

# run_pair EXAMPLE FIRMWARE CAUSE: leaves the folders faulty and ours
run_pair() {
    run 1 faulty "$EXAMPLES/$1.ini" --firmware "$TEST_FIRMWARE/fault-$2.elf"
    expect_output "FAILED: .*$3"
    run 0 ours "$EXAMPLES/$1.ini"
}

test_gate_enable_inverted() {
    run_pair enable-inverted enable-inverted "output enable's sense"
    expect_metric ours luminance_error_rms '< 0.02'
    expect_metric faulty luminance_error_rms '> 0.3'
    # The last row is on for the whole retrace, and stands out from its pale neighbours.
    expect_picture faulty '.[479][100] < 60 and .[478][100] > 150'
    run 1 long-guard "$EXAMPLES/enable-inverted.ini" drive.guard=6us \
        --firmware "$TEST_FIRMWARE/fault-enable-inverted.elf"
    expect_metric long-guard violation_gate_pulse_short '> 0'
}

test_source_start_too_wide() {
    run_pair start-wide start-wide "start pulse was more than one clock wide"
    local both_polarities='.[32:34] | transpose | map(add / 2)' row
    row=$(greens ours | jq -c "$both_polarities")
    expect_picture faulty "($both_polarities) as \$seen | $row as \$right | [range(8; 46)] |
        all(\$seen[.] - \$right[. + 1] | fabs <= 1) and all(\$seen[.] - \$right[.] >= 3)"
}

test_gate_start_early() {
    run_pair gate-early gate-early "gate start a line early"
    expect_picture ours '.[0][5] < 30 and .[63][5] > 240'
    expect_picture faulty '.[0][5] > 240 and .[63][5] < 30'
}

test_polarity_stuck() {
    run_pair polarity-stuck polarity-stuck "polarity did not flip"
    expect_metric faulty row_stripes_percent "> 4 * $(metric ours row_stripes_percent)"
    expect_metric faulty dc_max_mv '> 2000'
    expect_metric ours dc_max_mv '< 100'
    expect_metric faulty retention_max_mv "> 10 * $(metric ours retention_max_mv)"
}

test_common_voltage_off() {
    run 0 faulty "$EXAMPLES/vcom-off.ini"
    expect_output 'flicker at half the frame rate: the common voltage is about .* too high'
    expect_frames faulty '.[8:] | map(.light) |
        (.[0] - .[1] | fabs) > 0.03 and (.[0] - .[2] | fabs) < 0.002'
    run 0 ours "$EXAMPLES/vcom-off.ini" drive.trim_vcom=on
    expect_metric ours flicker_db "< $(metric faulty flicker_db) - 25"
    # The example's picture defeats the inversion on purpose, to show the flicker.
    expect_metric ours findings '- ["inversion_defeated"] == []'
    expect_no_text 'note:|unsettled' stdout
}

test_every_second_frame_black() {
    run 0 faulty "$EXAMPLES/black-frames.ini"
    expect_output 'locked to the polarity'
    expect_metric faulty dc_max_mv '> 1000'
    run 0 ours "$EXAMPLES/black-frames.ini" drive.phase_swap_frames=30
    expect_metric ours dc_max_mv '< 100'
    expect_metric faulty retention_max_mv "> 10 * $(metric ours retention_max_mv)"
}

test_powered_but_not_scanned() {
    run_pair video-stops stops-with-video "powered but no longer scanned"
    expect_text 'running free' ours/console.txt
    expect_text 'the panel is off until it returns' ours/console.txt
    expect_metric faulty retention_max_mv '> 100'
    expect_metric ours retention_max_mv '< 10'
    local ghost='.[20:22] | transpose | map(add / 2) | max - min'
    expect_picture faulty "$ghost >= 5"
    expect_picture ours "$ghost <= 2"
}

test_porch_differs() {
    run 0 faulty "$EXAMPLES/porch-mismatch.ini"
    expect_output 'vertical back porch is 8 lines, and 10 are configured'
    run 0 ours "$EXAMPLES/porch-mismatch.ini" drive.back_porch_lines=8
    expect_no_text mismatch ours/console.txt
    expect_same_file faulty/panel.png ours/panel.png
    expect_picture faulty '.[62][5] < 30 and .[63][5] > 240'
}

test_refresh_halves() {
    run 1 faulty "$EXAMPLES/refresh-halves.ini"
    expect_output 'FAILED: .*started before the one before it had ended'
    expect_output 'the retrace is 586 lines, and 19 are configured'
    run 0 ours "$EXAMPLES/refresh-halves.ini" drive.blanking=guarded
    # One row out of place would be an error of 0.06.
    expect_frames ours '(.[1:] | all(.error < 0.015)) and (map(.ms | round) | unique == [17, 33])'
    expect_picture ours '.[546][5] < 30 and .[547][5] > 240'
}

test_cpu_too_slow() {
    run 1 faulty "$EXAMPLES/slow-cpu.ini"
    expect_output 'FAILED: underruns.*a line came too late'
    expect_output 'the CPU may be too slow'
    expect_safe_end faulty
    # Each row is right or black, and the frame starts in its place.
    expect_picture faulty 'map(.[400]) |
        all(. < 60 or . > 230) and any(. < 60) and (.[:8] | all(. > 230))'
    run 0 ours "$EXAMPLES/slow-cpu.ini" run.cpu_mips=480
    expect_picture ours 'all(.[400] > 230)'
}

test_interrupt_lost() {
    run 1 faulty "$EXAMPLES/lost-interrupt.ini" "${QUICK_GLASS[@]}" video.pattern=noise
    expect_output 'FAILED: underruns.*first in frame 3'
    expect_output 'a timer interrupt was lost'
    expect_safe_end faulty
    expect_frames faulty '.[3].error > 0.2 and .[4].error < 0.05'
    run 0 ours "$EXAMPLES/lost-interrupt.ini" fault.lost_interrupt_frame=none
}

test_backlight_early() {
    run_pair power backlight-early "backlight was on without valid data"
    expect_metric faulty flash_luminance '> 0.9'
    expect_safe_end ours
}

test_rails_cut_before_discharge() {
    run_pair power no-discharge "rails were cut before the pixels were discharged"
    expect_metric faulty residual_max_mv '> 3000'
    expect_safe_end ours
}

test_port_breaks_down() {
    run 1 out "$EXAMPLES/power.ini" --firmware "$TEST_FIRMWARE/fault-port-refuses.elf"
    expect_output 'the port would not take a line'
    expect_metric out firmware_status '== 4'
    expect_safe_end out
}

test_port_will_not_cut_vgh() {
    run 1 out "video.modeline=$(modeline 4 8)" --firmware "$TEST_FIRMWARE/fault-keeps-vgh.elf"
    expect_output 'would not cut rail VGH: the panel is still powered'
    expect_metric out firmware_status '== 5'
    expect_metric out violations '== 0'
}

run_case "$@"
