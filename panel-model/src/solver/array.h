/* The pixel array and its source lines, as seen by the driver ICs: voltages in, at times. Each
 * setter applies from the time of the last array_advance. */
#ifndef PANEL_SOLVER_ARRAY_H
#define PANEL_SOLVER_ARRAY_H

#include <tconsim/panel_results.h>

#include "solver/inputs.h"

struct array;

/* Probes write their samples into `folder`, if there is one. NULL, with errno, on failure. */
struct array *array_create(const struct panel_setup *setup, struct hold_listener listener,
                           const char *folder);
void array_destroy(struct array *array);

/* Time stands still, with the pixels empty, until the first call. */
void array_advance(struct array *array, uint64_t now_ns);

/* Outputs will stay within `amplitude_v` of their middle. The solver sizes its steps by this.
 * Call it whenever the waveform has changed. */
void array_set_range(struct array *array, float amplitude_v, float common_swing_v);

/* Every output is this share of what it should be, while the references rise. */
void array_set_reference_gain(struct array *array, float gain);

/* Both pointers must stay valid, and the waveform unchanged until the next array_drain. */
void array_set_outputs(struct array *array, const struct waveform *waveform, const uint16_t *levels,
                       float offset_v);
void array_set_selects(struct array *array, uint32_t selects);
void array_set_shorted(struct array *array, bool shorted);
void array_set_common(struct array *array, float vcom_v, float swung_v); /* the two add up */
void array_set_gates(struct array *array, const struct gate_change *changes,
                     uint32_t count); /* to 64 */
void array_set_counts_charge(struct array *array, bool counts_charge);
void array_set_traced(struct array *array, bool traced);

/* From now on, the ledger follows each hold that starts, on its grid and in the suspect row. It
 * keeps the last `frames`, up to PANEL_LEDGER_FRAMES. */
void array_open_ledger(struct array *array, uint32_t frames, uint32_t suspect_row);

/* The light of the meter's spot is sampled so often. */
void array_set_light_interval(struct array *array, double interval_ns);

/* Ends a row's hold and starts another, leaving its charge alone. */
void array_sample_row(struct array *array, uint32_t row);

/* Every row has conducted for so long, and its gate then sinks too slowly to kick it. */
void array_conduct_all(struct array *array, uint64_t duration_ns);

void array_drain(struct array *array);

#endif
