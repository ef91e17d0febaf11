/* Readers of the values that are more than a number or a word. */
#ifndef CLI_SCENARIO_PARSERS_H
#define CLI_SCENARIO_PARSERS_H

#include "scenario/keys.h"

key_parser parse_modeline, parse_timing, parse_changed_timing, parse_retraces;
key_parser parse_image, parse_pattern, parse_window;
key_parser parse_bits, parse_references, parse_negative_references;
key_parser parse_taps, parse_gamma_voltages, parse_curve;
key_parser parse_inversion, parse_other_inversion;
key_parser parse_gamma_tables, parse_overdrive_table, parse_config_image;
key_parser parse_allowed_findings, parse_shortcuts_off;

#endif
