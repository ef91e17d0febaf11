#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "sweep/axis.h"

#include <cmocka.h>

#define DRAWS 4000U

static void expands_lists_and_ranges(G_GNUC_UNUSED void **state)
{
    static const char *const cases[][2] = {
        {"supply.vcom=4V..4.3V:100mV", "4V|4.1V|4.2V|4.3V|"},
        {"Supply.VCOM = 4.3..4:0.2", "4.3V|4.1V|"},
        {"supply.vcom=4V..4.001V/5", "4V|4.001V|"},
        {"supply.v_gate_off=-6V..-5V/3", "-6V|-5.5V|-5V|"},
        {"panel.cgs=10fF..30fF/3", "10fF|20fF|30fF|"},
        {"panel.r_off=1Tohm..100Tohm/3log", "1Tohm|10Tohm|100Tohm|"},
        {"run.frames=2..4", "2|3|4|"},
        {"video.pattern=flat:0..255:85", "flat:0|flat:85|flat:170|flat:255|"},
        {"supply.gate_dip=auto, 1V", "auto|1V|"},
        {"video.image=../a b.png,\"c,\"\"d\"\".png\"", "../a b.png|c,\"d\".png|"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct axis *axis = axis_parse(cases[i][0], NULL);
        g_autoptr(GString) values = g_string_new(NULL);
        for (guint at = 0; axis && at < axis->values->len; at++) {
            g_string_append_printf(values, "%s|", (char *)axis->values->pdata[at]);
        }
        g_clear_pointer(&axis, axis_free);
        assert_string_equal(values->str, cases[i][1]);
    }
}

static void says_what_is_wrong_with_a_spec(G_GNUC_UNUSED void **state)
{
    static const char *const cases[][2] = {
        {"supply.vcom", "section.key=VALUES"},
        {"supply.vcm=1,2", "did you mean supply.vcom"},
        {"supply.vcom=4V,,5V", "empty"},
        {"supply.vcom=4V..5V", ":STEP or /COUNT"},
        {"supply.vcom=4V..5V:0", "zero"},
        {"supply.vcom=4V..5V:1pF", "wrong unit"},
        {"supply.vcom=4V..5V:1nV", "allowed: 1 to 100000"},
        {"supply.vcom=4V,500V", "out of range"},
        {"supply.vcom=0V..5V/3log", "above zero"},
        {"supply.vcom=gauss(4V,1V)", "normal(MEAN,SIGMA)"},
        {"supply.vcom=uniform(5V,4V)", "below LOW"},
        {"drive.gate=two-level,dip", "allowed: two-level"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(axis_parse(cases[i][0], &error));
        if (!strstr(error->message, cases[i][1])) {
            fail_msg("%s", error->message);
        }
    }
}

/* Allows four standard errors. */
static void expect_moments(const char *spec, double mean, double deviation)
{
    struct axis *axis = axis_parse(spec, NULL);
    double sum = 0;
    double squares = 0;
    for (uint32_t sample = 0; sample < DRAWS; sample++) {
        g_autofree char *text = axis_draw(axis, 7, sample);
        double score = (axis_number(axis, text) - mean) / deviation;
        sum += score;
        squares += score * score;
    }
    axis_free(axis);
    if (!(fabs(sum / DRAWS) < 4 / sqrt(DRAWS) &&
          fabs(squares / DRAWS - 1) < 4 * sqrt(2.0 / DRAWS))) {
        fail_msg("%s: scores have mean %g and square %g", spec, sum / DRAWS, squares / DRAWS);
    }
}

static void draws_have_their_textbook_moments(G_GNUC_UNUSED void **state)
{
    expect_moments("panel.cgs=normal(20fF,5%)", 20e-15, 1e-15);
    expect_moments("supply.vcom=uniform(4V,5V)", 4.5, 1 / sqrt(12));
    expect_moments("run.frames=uniform(1,3)", 2, sqrt(2.0 / 3));
    expect_moments("run.frames=choice(2,4)", 3, 1);
    double mean = 9 / log(10);
    expect_moments("panel.line_r=loguniform(1kohm,10kohm)", 1e3 * mean,
                   1e3 * sqrt(99 / (2 * log(10)) - mean * mean));
    /* A capacitance cannot be negative, which leaves the half-normal distribution. */
    expect_moments("panel.cgs=normal(0fF,1fF)", 1e-15 * sqrt(2 / G_PI), 1e-15 * sqrt(1 - 2 / G_PI));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expands_lists_and_ranges),
        cmocka_unit_test(says_what_is_wrong_with_a_spec),
        cmocka_unit_test(draws_have_their_textbook_moments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
