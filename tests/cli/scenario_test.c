/* What a scenario's keys become in the bench's setup and the firmware's configuration. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail /* ours is a function */

#include <math.h>
#include <stdio.h>
#include <tconsim/panel_optics.h>

#include "scenario/scenario.h"
#include "scenario/tables.h"
#include "support/nearest.h"

#define LOAD(...) load((char *[]){__VA_ARGS__, NULL})
#define TINY "video.modeline=1.0 8 10 12 20 12 13 14 16"

static struct scenario *load(char **assignments)
{
    g_autoptr(GError) error = NULL;
    struct scenario *scenario =
        scenario_load(&(struct scenario_request){.assignments = assignments}, &error);
    assert_string_equal(error ? error->message : "", "");
    return scenario;
}

static void timing_reaches_the_configuration(void **state)
{
    (void)state;
    struct scenario *scenario = LOAD(TINY);
    assert_int_equal(scenario->config.line_ns, 20000);
    assert_int_equal(scenario->config.retrace_lines, 4);
    assert_int_equal(scenario->config.back_porch_lines, 2);
    assert_int_equal(scenario->config.batch_lines, 6);
    assert_in_range(scenario->config.input_timeout_us, 640, 641);
    scenario_free(scenario);

    scenario = LOAD(TINY, "video.blanking_lines=4 100.5", "drive.back_porch_lines=10");
    assert_in_range(scenario->config.input_timeout_us, 2010 + 320, 2010 + 321);
    assert_int_equal(scenario->config.back_porch_lines, 10);
    assert_int_equal(scenario->setup.video.timing.vback, 2);
    scenario_free(scenario);
}

static void features_outside_the_reference_circuit_start_off(void **state)
{
    (void)state;
    struct scenario *scenario = LOAD("panel.model=linear");
    const struct tcon_config *config = &scenario->config;
    assert_false(config->dither || config->overdrive || config->trim_vcom ||
                 config->switch_inversion || config->phase_swap_frames || config->common_swing_mv ||
                 config->precharge_vm_mv || scenario->setup.meter.light_sensor);
    assert_int_equal(config->precharge_permille, 500);
    assert_int_equal(scenario->setup.meter.measure_frames, 2);
    scenario_free(scenario);
}

static void auto_follows_other_keys(void **state)
{
    (void)state;
    struct scenario *scenario =
        LOAD("gray.bits=6", "gray.dither=yes", "run.frames=15", "drive.trim_vcom=on",
             "supply.v_gate_on=15.0004V", "supply.v_gate_off=-7V", "panel.cgs=12.5fF");
    assert_int_equal(scenario->setup.meter.measure_frames, 8);
    assert_true(scenario->setup.meter.light_sensor);
    assert_true(scenario->setup.circuit.v_gate_on_v == 15);
    assert_int_equal(scenario->config.gate_dip_mv, -1);
    assert_int_equal(scenario->config.gate_swing_mv, 22000);
    assert_int_equal(scenario->config.cgs_af, 12500);
    scenario_free(scenario);
}

static void new_references_drop_the_earlier_negative_ones(void **state)
{
    (void)state;
    struct scenario *scenario = LOAD("gray.references=1V 4V", "gray.references_negative=2V 3V");
    assert_int_equal(scenario->config.reference_mv[1][1], 3000);
    scenario_free(scenario);
    scenario = LOAD("gray.references_negative=2V 3V", "gray.references=1V 4V");
    assert_int_equal(scenario->config.reference_mv[1][1], 4000);
    scenario_free(scenario);
}

static void nominal_tables_hit_their_target(void **state)
{
    (void)state;
    struct scenario *scenario =
        LOAD("crystal.mode=tn", "gray.correction=on", "gray.bits=8", "gray.references=0V 5.12V",
             "gray.references_negative=5.12V 0V");
    for (unsigned cell = 6 * 32; cell < 6 * 256; cell++) {
        unsigned colour = cell % 3;
        unsigned polarity = cell / 3 % 2;
        unsigned level = cell / 6;
        double volts = scenario->config.gamma[colour][polarity][level] / 256.0 * 0.02;
        double light =
            panel_settled_light(&scenario->setup.crystal, colour, polarity ? 5.12 - volts : volts);
        assert_true(fabs(255 * pow(light, 1 / 2.2) - level) < 0.05);
    }
    scenario_free(scenario);
}

static void expect_round_trip(char *text, struct tcon_config *config,
                              bool (*read)(const char *, struct tcon_config *, GError **))
{
    assert_true(g_file_set_contents("table.csv", text, -1, NULL));
    assert_true(read("table.csv", config, NULL));
    remove("table.csv");
    g_free(text);
}

static void table_files_lose_nothing(void **state)
{
    (void)state;
    static struct tcon_config written = {.bits = 8};
    static struct tcon_config read = {.bits = 8};
    for (unsigned cell = 0; cell < 6 * 256; cell++) {
        written.gamma[cell % 3][cell / 3 % 2][cell / 6] = (uint16_t)(cell * 41);
        written.overdrive_levels[cell % 17][cell / 17 % 17] = (uint8_t)(cell * 7);
    }
    expect_round_trip(gamma_tables_format(&written), &read, gamma_tables_read);
    expect_round_trip(overdrive_table_format(&written), &read, overdrive_table_read);
    assert_memory_equal(written.gamma, read.gamma, sizeof read.gamma);
    assert_memory_equal(written.overdrive_levels, read.overdrive_levels,
                        sizeof read.overdrive_levels);
}

static void edit_distance_counts_a_swap_as_one(void **state)
{
    (void)state;
    assert_int_equal(edit_distance("kitten", "sitting"), 3);
    assert_int_equal(edit_distance("rnu", "run"), 1);
    assert_int_equal(edit_distance("", "run"), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timing_reaches_the_configuration),
        cmocka_unit_test(features_outside_the_reference_circuit_start_off),
        cmocka_unit_test(auto_follows_other_keys),
        cmocka_unit_test(new_references_drop_the_earlier_negative_ones),
        cmocka_unit_test(nominal_tables_hit_their_target),
        cmocka_unit_test(table_files_lose_nothing),
        cmocka_unit_test(edit_distance_counts_a_swap_as_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
