/* Shows where each of the glass's values came from. */
#include <stdio.h>

#include "commands/commands.h"
#include "commands/options.h"
#include "scenario/layers.h"
#include "scenario/pixel_facts.h"
#include "scenario/shown_light.h"

enum provenance {
    GIVEN,
    DERIVED,
    GUESSED,
    KEPT,
    PROVENANCES
};

static bool describes_module(const struct setting *setting)
{
    static const char *const sections[] = {"panel", "crystal", "supply", "gray", NULL};
    g_autofree char *section = setting->key ? key_section(setting->key) : g_strdup("");
    return g_strv_contains(sections, section) && !setting_is_special(setting);
}

static enum provenance provenance_of(const struct setting *setting)
{
    if (setting->basis) {
        return setting->is_guess ? GUESSED : DERIVED;
    }
    return setting->layer > PRESET_LAYER ? GIVEN : KEPT;
}

static void print_group(const GPtrArray *settings, enum provenance provenance)
{
    static const char *const headings[] = {"Given", "Derived", "Guessed",
                                           "Kept from the preset and the defaults"};
    const char *heading = headings[provenance];
    for (unsigned index = 0; index < settings->len; index++) {
        const struct setting *setting = settings->pdata[index];
        if ((!setting->basis && !describes_module(setting)) ||
            provenance_of(setting) != provenance) {
            continue;
        }
        if (heading) {
            printf("%s:\n", g_steal_pointer(&heading));
        }
        printf("  %-24s %-*s%s\n", setting->name, setting->basis ? 10 : 0, setting->text,
               setting->basis ? setting->basis : "");
    }
}

static void print_range(const struct scenario *scenario)
{
    const double black_v = pixel_amplitude_v(scenario, 0, 0);
    const double white_v = pixel_amplitude_v(scenario, 0, 255);
    struct shown_light shown;
    shown_light_init(&shown, &scenario->setup, &scenario->config);
    const double black = shown_light_at(&shown, 1, black_v);
    const double white = shown_light_at(&shown, 1, white_v);
    printf("Black is %.2f V and white is %.2f V across the crystal: %.0f %% of the light, at a "
           "contrast of %.0f.\n",
           black_v, white_v, 100 * white, white / black);
}

int command_derive(int argc, char **argv)
{
    const struct usage usage = {
        "[SCENARIO.ini]", "Shows what follows from a data sheet's values, and what is guessed.",
        NULL};
    GError *error = NULL;
    struct scenario *scenario = options_load_quietly(argc, argv, &usage, &error);
    if (!scenario) {
        return report_error(error);
    }
    g_autoptr(GPtrArray) settings = settings_in_order(scenario->settings);
    for (enum provenance provenance = GIVEN; provenance < PROVENANCES; provenance++) {
        print_group(settings, provenance);
    }
    print_range(scenario);
    scenario_free(scenario);
    return STATUS_OK;
}
