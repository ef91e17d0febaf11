#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "input/input.h"

#include <cmocka.h>

static void reads_every_spelling_to_the_same_double(G_GNUC_UNUSED void **state)
{
    static const struct {
        enum unit unit;
        double value;
        const char *spellings;
    } cases[] = {
        {UNIT_FARAD, 3e-13, "300fF|300 fF|300FF|300ff|300f|0.3pF|.3PF|3e-13|3E-13 F|3e2fF|0,3pF"},
        {UNIT_OHM, 2e6, "2Mohm|2MOHM|2 M\u03a9|2M\u2126|2M|2meg|2000 Kohms|2e+6|+2 M ohm"},
        {UNIT_OHM, 2e-3, "2mohm|2m"},
        {UNIT_OHM, 1e14, "100Tohm|100tohm"},
        {UNIT_SECOND, 1e-6, "1us|1\u00b5s|1 \u03bcs|1US|1000ns|0.001ms|1e-6s"},
        {UNIT_VOLT, -4.3, "-4.3V|-4.3 v|\u22124.3V|-4300mV|-4.3|-4,3 V"},
        {UNIT_PERCENT, 0.5, "50%|50 %|0.5|0,500"},
        {UNIT_NONE, 1500, "1500|1.5k|1.5e3|1500."},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(GStrv) texts = g_strsplit(cases[i].spellings, "|", -1);
        for (char **text = texts; *text; text++) {
            double value = 0;
            if (!quantity_parse(*text, cases[i].unit, &value, NULL) || value != cases[i].value) {
                fail_msg("%s gave %.17g", *text, value);
            }
        }
    }
}

static void says_what_is_wrong(G_GNUC_UNUSED void **state)
{
    static const char *const cases[][2] = {
        {"5pF", "wrong unit"},       {"5VV", "wrong unit"},       {"5 A", "wrong unit"},
        {"nan", "not finite"},       {"-inf", "not finite"},      {"1e999", "not finite"},
        {"1e308k", "not finite"},    {"1,500", "ambiguous"},      {"1,500mV", "ambiguous"},
        {"1,500.5", "ambiguous"},    {"1.500,5", "ambiguous"},    {"", "not a number"},
        {"V", "not a number"},       {"1 500", "not one number"}, {"0x10", "not one number"},
        {"1.2.3", "not one number"}, {"5\n6", "not one number"},  {"\xff", "not a number"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        double value = 0;
        if (quantity_parse(cases[i][0], UNIT_VOLT, &value, &error) ||
            error->code != STATUS_BAD_INPUT || !strstr(error->message, cases[i][1])) {
            fail_msg("%s: %s", cases[i][0], error ? error->message : "accepted");
        }
    }
}

static void splits_lists(G_GNUC_UNUSED void **state)
{
    static const double expected[] = {0.5, 1, 2.5};
    static const char *const lists[] = {"0.5V 1V 2.5V",  "500 mV 1 V\t2.5 V", "0.5V,1V,2.5V",
                                        "0.5, 1, 2.5 V", "0.5,1,2.5",         "0.5;1;2.5"};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_autoptr(GArray) values = quantity_parse_list(lists[i], UNIT_VOLT, NULL);
        assert_non_null(values);
        assert_int_equal(values->len, 3);
        assert_memory_equal(values->data, expected, sizeof expected);
    }
}

static void refuses_lists_that_read_two_ways(G_GNUC_UNUSED void **state)
{
    static const char *const lists[] = {"45,46", "0,5V 1,3V", "0,5V,1,3V", "100,200,300",
                                        "4 1,500.5"};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(quantity_parse_list(lists[i], UNIT_VOLT, &error));
        assert_non_null(strstr(error->message, "ambiguous"));
    }
}

static void formats_what_it_reads_back(G_GNUC_UNUSED void **state)
{
    g_autofree char *capacitance = quantity_format(3e-13, UNIT_FARAD);
    assert_string_equal(capacitance, "300fF");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 2000; i++) {
        g_autofree char *written = g_strdup_printf("%.*fe%d", i % 18, g_rand_double(random) - 0.5,
                                                   g_rand_int_range(random, -20, 20));
        double value = g_ascii_strtod(written, NULL);
        enum unit unit = (enum unit)g_rand_int_range(random, UNIT_NONE, UNIT_PERCENT + 1);
        g_autofree char *text = quantity_format(value, unit);
        double back = 0;
        if (!quantity_parse(text, unit, &back, NULL) || back != value) {
            fail_msg("%s came back from %s as %.17g", written, text, back);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_spelling_to_the_same_double),
        cmocka_unit_test(says_what_is_wrong),
        cmocka_unit_test(splits_lists),
        cmocka_unit_test(refuses_lists_that_read_two_ways),
        cmocka_unit_test(formats_what_it_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
