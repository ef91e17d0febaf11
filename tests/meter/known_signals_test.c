/* Each of the meter's figures, on a signal whose answer is known. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "meter/signals.h"
#include "meter/survey.h"

#define TURN 6.283185307179586
#define COLUMNS 432U
#define ROWS 90U

/* cmocka's own comparison lets NaN pass. */
#define assert_near(value, wanted, tolerance) assert_true(fabs((value) - (wanted)) <= (tolerance))

static double jeita_of_sine(double hertz, double rate_hz, double *contrast)
{
    double light[240];

    for (uint32_t at = 0; at < 240; at++) {
        light[at] = 0.4 * (1 + 0.005 * cos(TURN * hertz * at / rate_hz));
    }
    *contrast = signal_contrast(light, 240);
    return signal_flicker(light, 240, 1 / rate_hz).jeita_db;
}

/* JEITA's reference point: a 30 Hz sine of 1 % contrast is -52 dB. Between its points, the weight
 * is a straight line in amplitude: 0.376 at 45 Hz, and 0.1305 at 55 Hz. */
static void flicker_of_a_sine(void **state)
{
    double contrast;

    (void)state;
    assert_near(jeita_of_sine(30, 240, &contrast), -52, 0.05);
    assert_near(contrast, 0.01, 1e-9);
    assert_near(jeita_of_sine(30, 60, &contrast), -52, 0.05);
    assert_near(jeita_of_sine(10, 240, &contrast), -49, 0.05);
    assert_near(jeita_of_sine(45, 240, &contrast), -49.03 + 20 * log10(0.376), 0.05);
    assert_near(jeita_of_sine(55, 240, &contrast), -49.03 + 20 * log10(0.1305), 0.05);
    assert_near(jeita_of_sine(60, 240, &contrast), -89, 0.05);
    assert_near(jeita_of_sine(62, 240, &contrast), SIGNAL_FLICKER_FLOOR_DB, 0.05);
}

/* 1 % at 20 Hz, under 20 % at 240 Hz that the eye does not follow. */
static void flicker_within_frames(void **state)
{
    double light[960];

    (void)state;
    for (uint32_t at = 0; at < 960; at++) {
        light[at] = 1 + 0.005 * cos(TURN * 20 * at / 3840) + 0.1 * cos(TURN * 240 * at / 3840);
    }
    assert_near(signal_flicker(light, 960, 1 / 3840.0).slow_contrast, 0.01, 1e-6);
    assert_near(signal_flicker(light, 960, 1 / 3840.0).jeita_db, -49, 0.05);
}

/* A first-order lag takes ln 9 time constants from 10 to 90 %. */
static void response_of_a_lag(void **state)
{
    double light[400];

    (void)state;
    for (int at = 0; at < 400; at++) {
        light[at] = at > 9 ? 0.2 + 0.5 * exp((9 - at) / 20.0) : 0.7;
    }
    assert_near(signal_response(light, 400, 10, 4).intervals, 20 * log(9), 0.02);
    assert_near(signal_response(light, 400, 10, 4).overshoot, 0, 1e-6);
    light[200] = 0.15;
    assert_near(signal_response(light, 400, 10, 4).overshoot, 0.1, 1e-6);
    assert_true(isnan(signal_response(light, 9, 10, 4).intervals));
    assert_true(isnan(signal_response(light, 50, 10, 4).intervals));  /* still falling */
    assert_true(isnan(signal_response(light, 400, 20, 4).intervals)); /* falling already */
}

static void contrast_is_against_the_middle(void **state)
{
    static const double light[] = {1, 1, 1, 1, 3};

    (void)state;
    assert_near(signal_contrast(light, 5), 1, 1e-12);
}

struct subpixel {
    uint8_t input;
    double light, swing, dc_v;
};

static struct panel_figures survey_of(struct subpixel (*paint)(uint32_t row, uint32_t column))
{
    static const struct panel_setup setup = {
        .video.timing = {.hactive = COLUMNS / 3, .vactive = ROWS}, .meter.target = {2.0}};
    struct survey *survey = survey_create(&setup);
    struct panel_figures figures = {.uniformity_percent = NAN};
    uint8_t input[COLUMNS];
    float planes[4][COLUMNS];

    for (uint32_t row = 0; row < ROWS; row++) {
        for (uint32_t column = 0; column < COLUMNS; column++) {
            const struct subpixel subpixel = paint(row, column);

            input[column] = subpixel.input;
            planes[0][column] = (float)subpixel.light;
            planes[1][column] = (float)(subpixel.light - subpixel.swing / 2);
            planes[2][column] = (float)(subpixel.light + subpixel.swing / 2);
            planes[3][column] = (float)subpixel.dc_v;
        }
        survey_add_row(survey, &(struct survey_row){input, planes[0], planes[1], planes[2],
                                                    planes[3], planes[3], NULL, NULL});
    }
    survey_conclude(survey, &(struct panel_target){2.0}, &figures);
    free(survey);
    return figures;
}

static struct subpixel paint_shadows(uint32_t row, uint32_t column)
{
    const bool across = column / (COLUMNS / 3) == 1;
    const bool down = row / (ROWS / 3) == 1;

    return (struct subpixel){.input = across && down ? 255 : 128,
                             .light = across ? 0.26
                                      : down ? 0.245
                                             : 0.25};
}

static void shadow_beside_a_window(void **state)
{
    const struct panel_figures figures = survey_of(paint_shadows);

    (void)state;
    assert_near(figures.shadow_percent, 4, 1e-3);
    assert_true(isnan(figures.uniformity_percent));
}

/* Stripes of 2 % and 6 %, under a tint and a shading from top to bottom. */
static struct subpixel paint_stripes(uint32_t row, uint32_t column)
{
    const double shading = 1 + (row - 44.5) / 300;
    const double stripes = (row % 2 ? 0.01 : -0.01) + (column % 4 < 2 ? 0.03 : -0.03);

    return (struct subpixel){.input = 128,
                             .light = (0.2 + 0.02 * (column % 3)) * (shading + stripes)};
}

static void stripes_and_uniformity(void **state)
{
    const struct panel_figures figures = survey_of(paint_stripes);

    (void)state;
    assert_near(figures.row_stripes_percent, 2, 0.01);
    assert_near(figures.column_stripes_percent, 6, 0.01);
    assert_near(figures.tint_percent, 100 * 0.04 / 0.22, 0.01);
    assert_near(figures.uniformity_percent, 100 * 0.9 / 1.1, 0.4);
}

static struct subpixel paint_one_bad_subpixel(uint32_t row, uint32_t column)
{
    const uint8_t input = (uint8_t)(column % 256);
    const bool bad = row == 7 && column == 102;
    const double level = input + (bad ? -3 : input < 16 ? 9 : 0);
    const double light = level * level / (255 * 255);

    return (struct subpixel){input, light, bad ? light / 5 : 0, bad ? -0.03 : 0.01};
}

static void worst_subpixel(void **state)
{
    const struct panel_figures figures = survey_of(paint_one_bad_subpixel);

    (void)state;
    assert_near(figures.gray_error_max_steps, 3, 1e-3);
    assert_near(figures.flicker_subpixel_percent, 20, 1e-3);
    assert_near(figures.dc_spread_mv, 40, 1e-3);
    assert_near(figures.dc_mean_mv, 10 - 40.0 / (ROWS * COLUMNS), 1e-4);
    assert_near(figures.retention_max_mv, 30, 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flicker_of_a_sine),
        cmocka_unit_test(flicker_within_frames),
        cmocka_unit_test(response_of_a_lag),
        cmocka_unit_test(shadow_beside_a_window),
        cmocka_unit_test(stripes_and_uniformity),
        cmocka_unit_test(worst_subpixel),
        cmocka_unit_test(contrast_is_against_the_middle),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
