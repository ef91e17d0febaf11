#include <locale.h>
#include <stdio.h>

#include "commands/commands.h"
#include "support/files.h"
#include "support/interrupt.h"
#include "support/nearest.h"

static const struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *purpose;
} commands[] = {
    {"run", command_run, "Drive a panel and measure it"},
    {"init", command_init, "Write a commented scenario to start from"},
    {"derive", command_derive, "Show what follows from a data sheet's values, and what is guessed"},
    {"timing", command_timing, "Read a modeline, an EDID or a device tree"},
    {"sweep", command_sweep, "Run a scenario over a grid or random draws of its keys"},
    {"compare", command_compare, "Compare two runs, or a run with a saved picture"},
    {"calibrate", command_calibrate, "Measure the panel, and write gamma and overdrive tables"},
    {"spice", command_spice, "Print the circuit as a netlist for ngspice"},
    {"replay", command_replay, "Check a logic analyser's capture, and draw its picture"},
    {"export", command_export, "Write the firmware's configuration for a board's flash"},
    {"presets", command_presets, "List the built-in panels"},
    {"parts", command_parts, "List the built-in driver ICs"},
    {"patterns", command_patterns, "List the built-in pictures"},
    {"keys", command_keys, "List the scenario keys"},
};

static void print_usage(FILE *out)
{
    fputs("Usage: tconsim COMMAND [ARGUMENT...]\n\n"
          "Runs timing-controller firmware against an electrical model of a TFT-LCD panel.\n\n"
          "Commands:\n",
          out);
    for (size_t index = 0; index < G_N_ELEMENTS(commands); index++) {
        fprintf(out, "  %-10s %s\n", commands[index].name, commands[index].purpose);
    }
    fputs("\n`tconsim COMMAND --help` describes one, and `tconsim --version` prints the version.\n"
          "Exit status: 0 passed, 1 failed, 2 bad input, 3 the firmware crashed or hung,\n"
          "4 something is missing or cannot be written.\n",
          out);
}

static int run_command(int argc, char **argv)
{
    struct nearest nearest = {.typed = argv[0]};
    for (size_t index = 0; index < G_N_ELEMENTS(commands); index++) {
        if (g_str_equal(commands[index].name, argv[0])) {
            return commands[index].run(argc, argv);
        }
        nearest_offer(&nearest, commands[index].name);
    }
    fprintf(stderr, "tconsim: there is no command %s; did you mean %s? See `tconsim --help`\n",
            argv[0], nearest.name);
    return STATUS_BAD_INPUT;
}

static int dispatch(int argc, char **argv)
{
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    if (argc < 2) {
        print_usage(stderr);
        return STATUS_BAD_INPUT;
    }
    if (g_str_equal(argv[1], "--version")) {
        puts("tconsim " TCONSIM_VERSION);
        return STATUS_OK;
    }
    if (!g_strv_contains(help_words, argv[1])) {
        return run_command(argc - 1, argv + 1);
    }
    if (argc > 2) {
        return run_command(2, (char *[]){argv[2], "--help", NULL});
    }
    print_usage(stdout);
    return STATUS_OK;
}

int main(int argc, char **argv)
{
    /* Text is UTF-8 and numbers have a point, whatever the user's locale. */
    setlocale(LC_CTYPE, "C.UTF-8");
    int status = dispatch(argc, argv);
    interrupt_deliver();
    GError *error = NULL;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == STATUS_OK) {
        fail_to_write("the output", &error);
        return report_error(error);
    }
    return status;
}
