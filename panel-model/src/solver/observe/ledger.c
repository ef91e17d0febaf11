#include "solver/observe/ledger.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "job_files.h"

/* The grid is patches of neighbours, so that each holds every polarity, colour and demux slot. It
 * also has the panel's edges. */
#define PATCHES 9U
#define PATCH_ROWS 4U
#define PATCH_COLUMNS 12U
#define MOST_COLUMNS (PATCHES * PATCH_COLUMNS + 2 + PANEL_MAX_PROBES)

/* A part of a held pixel's error that changes in steps. Times count from the hold's start. */
struct error_part {
    double volts;
    double missed; /* each step times the time before it came */
};

struct entry {
    bool open;
    double start_ns, cut_ns;
    double charged_v, gain, fall_pc;
    double driver_v, floating_v, next_v;
    double early_tail_v; /* NaN until the next level comes */
    struct panel_explanation why;
    double held_ns;
    double lines_v[2], line_integrals[2]; /* its own line and the next, when it left its seat */
    double rail_v, rail_integral;
    struct error_part feedthrough, coupling, capacitance;
};

struct ledger_strip {
    const struct ledger *ledger;
    uint32_t first_column, count; /* of the ledger's columns */
    int32_t at[MOST_COLUMNS];
    double driven_v[MOST_COLUMNS], driver_v[MOST_COLUMNS];
    double last_driven_v[MOST_COLUMNS]; /* where a line stood when its select opened */
    double rail_v, rail_integral; /* the pull of the gate rails against the common electrode */
    struct entry *entries;        /* by page and column */
};

/* A part of a longer cycle tells no more than one pair of frames, unless their lengths vary. */
uint32_t panel_ledger_frames(const struct panel_setup *setup)
{
    const uint32_t frames = setup->meter.measure_frames;

    if (frames <= PANEL_LEDGER_FRAMES) {
        return frames > 0 ? frames : 1;
    }
    return setup->video.retrace_count > 1 ? PANEL_LEDGER_FRAMES : 2;
}

static bool on_grid(uint32_t place, uint32_t length, uint32_t patch_length)
{
    const uint32_t patch = place * PATCHES / length;
    const uint32_t first = (2 * patch + 1) * length / (2 * PATCHES) - patch_length / 2;

    return length <= PATCHES * patch_length || place == 0 || place + 1 == length ||
           place - first < patch_length;
}

static bool is_probed(const struct panel_recording *recording, uint32_t place, bool is_row)
{
    for (uint32_t index = 0; index < recording->probe_count && index < PANEL_MAX_PROBES; index++) {
        const struct panel_probe *probe = &recording->probes[index];

        if (probe->kind == PANEL_PROBE_PIXEL && (is_row ? probe->row : probe->column) == place) {
            return true;
        }
    }
    return false;
}

static bool open_strip(struct ledger *ledger, struct ledger_strip *own, struct strip *strip,
                       const struct panel_recording *recording)
{
    *own = (struct ledger_strip){.ledger = ledger, .first_column = ledger->column_count};
    for (int32_t at = strip->own_first; at < strip->own_first + strip->own_count; at++) {
        const uint32_t column = (uint32_t)(strip->first_column + at);

        if (on_grid(column, strip->constants->columns, PATCH_COLUMNS) ||
            is_probed(recording, column, false)) {
            own->at[own->count++] = at;
        }
    }
    ledger->column_count += own->count;
    own->entries = calloc((size_t)own->count * ledger->page_count + 1, sizeof *own->entries);
    strip->ledger = own->count ? own : NULL;
    return own->entries != NULL;
}

static size_t account_count(const struct ledger *ledger)
{
    return (size_t)ledger->frames * ledger->page_count * ledger->column_count;
}

bool ledger_open(struct ledger *ledger, const struct panel_setup *setup, struct strip **strips,
                 uint32_t strip_count)
{
    const uint32_t rows = setup->video.timing.vactive;

    ledger->frames = PANEL_LEDGER_FRAMES; /* room for the most; a page is free until it is used */
    ledger->page_of_row = calloc(rows, sizeof *ledger->page_of_row);
    ledger->strips = calloc(strip_count, sizeof *ledger->strips);
    if (!ledger->page_of_row || !ledger->strips) {
        return false;
    }
    for (uint32_t row = 0; row < rows; row++) {
        const bool followed =
            on_grid(row, rows, PATCH_ROWS) || is_probed(&setup->recording, row, true);

        ledger->page_of_row[row] = (int16_t)(followed ? (int32_t)ledger->page_count++ : NO_PAGE);
    }
    ledger->spare_page = (int16_t)ledger->page_count++;
    ledger->spare_row = NO_ROW;
    for (; ledger->strip_count < strip_count; ledger->strip_count++) {
        if (!open_strip(ledger, &ledger->strips[ledger->strip_count], strips[ledger->strip_count],
                        &setup->recording)) {
            return false;
        }
    }
    ledger->accounts = calloc(account_count(ledger) + 1, sizeof *ledger->accounts);
    ledger->frames = 0;
    return ledger->accounts != NULL;
}

void ledger_start(struct ledger *ledger, uint32_t frames, uint32_t row)
{
    ledger->frames = frames;
    if (ledger->page_of_row[row] == NO_PAGE) {
        if (ledger->spare_row != NO_ROW) {
            ledger->page_of_row[ledger->spare_row] = NO_PAGE;
        }
        ledger->page_of_row[row] = ledger->spare_page;
        ledger->spare_row = (int32_t)row;
        for (struct ledger_strip *own = ledger->strips; own < ledger->strips + ledger->strip_count;
             own++) {
            memset(own->entries + (size_t)ledger->spare_page * own->count, 0,
                   own->count * sizeof *own->entries);
        }
    }
}

void ledger_close(struct ledger *ledger)
{
    for (uint32_t index = 0; index < ledger->strip_count; index++) {
        free(ledger->strips[index].entries);
    }
    free(ledger->strips);
    free(ledger->page_of_row);
    free(ledger->accounts);
}

static double next_line(const struct strip *strip, const float *values, int32_t at)
{
    return at + 1 < strip->count ? values[at + 1] : 0;
}

static struct held_part held_part_of(const struct op_row *row)
{
    return (struct held_part){row->decay.left, row->push_v};
}

static void add_step(struct error_part *part, const struct entry *entry, double time_ns,
                     double volts)
{
    part->volts += volts;
    part->missed += volts * (time_ns - entry->start_ns);
}

static void start_hold(struct entry *entry, const struct strip *strip, const struct op *op,
                       uint32_t index, double charged_v)
{
    const struct ledger_strip *own = strip->ledger;
    const double driven_v = own->driven_v[index];

    *entry = (struct entry){
        .open = true,
        .start_ns = op->time_ns,
        .cut_ns = op->time_ns,
        .fall_pc = op->kind == OP_FALL ? op->fall.fall_pc : 0,
        .driver_v = own->driver_v[index],
        .floating_v = strip->line_v[own->at[index]] - own->last_driven_v[index],
        .early_tail_v = NAN,
        .charged_v = charged_v,
        .why = {.driven_v = driven_v,
                .charging_v = charged_v - driven_v,
                .line_v = strip_tap_v(strip, op->row.index, own->at[index]) - driven_v,
                .sag_v = op->kind == OP_FALL ? -op->fall.sag_v : -op->soak.sag_v},
    };
}

static void leave_seat(struct entry *entry, const struct strip *strip, const struct op *op,
                       int32_t at)
{
    const struct op_row *row = &op->row;

    entry->gain = strip_pixel_gain(strip, row->index, at);
    entry->feedthrough.volts =
        strip_pixel_v(strip, row->index, at, held_part_of(row)) - entry->charged_v;
    entry->why.tail_v =
        entry->feedthrough.volts -
        entry->fall_pc * entry->gain / (row->coupling_gain * strip->constants->usual_pf);
    entry->held_ns = op->time_ns;
    entry->lines_v[0] = strip->line_v[at];
    entry->lines_v[1] = next_line(strip, strip->line_v, at);
    entry->line_integrals[0] = strip->line_integral[at];
    entry->line_integrals[1] = next_line(strip, strip->line_integral, at);
    entry->rail_v = strip->ledger->rail_v;
    entry->rail_integral = strip->ledger->rail_integral;
}

static void take_push(struct entry *entry, const struct strip *strip, const struct op *op,
                      int32_t at)
{
    const struct op_row *row = &op->row;
    const double usual_pf = strip->constants->usual_pf;
    const double per_pf = strip_pixel_gain(strip, row->index, at) / (row->coupling_gain * usual_pf);

    if (op->kind == OP_SPREAD) {
        add_step(&entry->coupling, entry, op->time_ns,
                 op->spread.share * usual_pf * strip->seats[op->spread.from_seat].gained_v[at] *
                     per_pf);
    } else {
        add_step(&entry->feedthrough, entry, op->time_ns, op->kick.charge_pc * per_pf);
        add_step(&entry->coupling, entry, op->time_ns, op->kick.neighbour_pc * per_pf);
    }
}

/* What the charge of the stretch that has just ended gave, beyond what it would have at the
 * capacitance that it began with. */
struct creep {
    double mean_v, end_v;
};

static struct creep find_creep(const struct strip *strip, int32_t row, double push_v, int32_t at)
{
    const double start_scale = 1 / strip->turning.start_size[at];
    const double end_scale =
        strip_pixel_gain(strip, row, at) / constants_row_gain(strip->constants, row);

    return (struct creep){strip->stretch.mean_v[at] * (strip->turning.scale[at] - start_scale),
                          (strip->stretch.end_v[at] + push_v) * (end_scale - start_scale)};
}

static void end_stretch(struct entry *entry, const struct strip *strip, const struct op *op,
                        int32_t at)
{
    const struct creep creep = find_creep(strip, op->row.index, op->row.push_v, at);

    add_step(&entry->capacitance, entry, entry->cut_ns, creep.mean_v);
    add_step(&entry->capacitance, entry, op->time_ns, creep.end_v - creep.mean_v);
    entry->cut_ns = op->time_ns;
}

static void take_creep(struct entry *entry, const struct strip *strip, const struct op *op,
                       int32_t at)
{
    const struct creep creep = find_creep(strip, op->creep.from_row, op->creep.from_push_v, at);
    const double share =
        op->creep.share * strip_pixel_gain(strip, op->row.index, at) / op->row.coupling_gain;

    add_step(&entry->coupling, entry, op->time_ns - 1e3 * op->creep.duration_us,
             share * creep.mean_v);
    add_step(&entry->coupling, entry, op->time_ns, share * (creep.end_v - creep.mean_v));
}

static struct panel_explanation explain(const struct entry *entry, const struct strip *strip,
                                        const struct op *op, int32_t at)
{
    const struct constants *constants = strip->constants;
    const double duration_ns = fmax(op->time_ns - entry->start_ns, 1e-3);
    const double held_us = 1e-3 * (op->time_ns - entry->held_ns);
    const double gain_per_us = 1e3 * entry->gain / duration_ns;
    const double own =
        strip->line_integral[at] - entry->line_integrals[0] - entry->lines_v[0] * held_us;
    const double next = next_line(strip, strip->line_integral, at) - entry->line_integrals[1] -
                        entry->lines_v[1] * held_us;
    const double rails =
        strip->ledger->rail_integral - entry->rail_integral - entry->rail_v * held_us;
    struct panel_explanation why = entry->why;

    why.mean_v = strip->hold.mean_v[at];
    why.feedthrough_v =
        entry->feedthrough.volts - entry->feedthrough.missed / duration_ns + rails * gain_per_us;
    why.coupling_v = entry->coupling.volts - entry->coupling.missed / duration_ns +
                     (constants->own_share * own + constants->next_share * next) * gain_per_us;
    why.capacitance_v = entry->capacitance.volts - entry->capacitance.missed / duration_ns;
    why.leakage_v =
        why.mean_v - entry->charged_v - why.feedthrough_v - why.coupling_v - why.capacitance_v;
    return why;
}

static void end_hold(struct entry *entry, const struct strip *strip, const struct op *op,
                     uint32_t index)
{
    const struct ledger *ledger = strip->ledger->ledger;
    const struct hold_end *hold =
        op->kind == OP_SELECT ? &op->select.ending.hold : &op->soak.ending.hold;
    const int32_t at = strip->ledger->at[index];
    const uint32_t column = (uint32_t)(strip->first_column + at);
    const size_t page =
        (size_t)(hold->frame % ledger->frames) * ledger->page_count + (size_t)op->row.ledger_page;

    if (entry->open && hold->flags & HOLD_AVERAGED) {
        end_stretch(entry, strip, op, at);
        ledger->accounts[page * ledger->column_count + strip->ledger->first_column + index] =
            (struct panel_account){
                .row = (uint32_t)op->row.index,
                .column = column,
                .frame = hold->frame,
                .level = hold->input[column],
                .duration_s = fmax(1e-6 * hold->duration_us, 1e-12),
                .driver_v = entry->driver_v,
                .floating_v = entry->floating_v,
                .next_v = entry->next_v,
                .late_v = isnan(entry->early_tail_v) ? 0 : entry->why.tail_v - entry->early_tail_v,
                .why = explain(entry, strip, op, at),
            };
    }
    entry->open = false;
}

static void follow_row(const struct strip *strip, const struct op *op, uint32_t index)
{
    const struct ledger_strip *own = strip->ledger;
    const int32_t at = own->at[index];
    struct entry *entry = &own->entries[(size_t)op->row.ledger_page * own->count + index];

    if (op->kind == OP_SELECT || op->kind == OP_SOAK) {
        end_hold(entry, strip, op, index);
    }
    if (op->kind == OP_FALL || op->kind == OP_SOAK) {
        start_hold(entry, strip, op, index,
                   strip_pixel_v(strip, op->row.index, at, held_part_of(&op->row)));
    }
    if (!entry->open) {
        return;
    }
    if (op->kind == OP_RELEASE || op->kind == OP_SOAK) {
        leave_seat(entry, strip, op, at);
    } else if ((op->kind == OP_KICK || op->kind == OP_SPREAD) && op->row.seat == NO_SEAT) {
        take_push(entry, strip, op, at);
    } else if (op->kind == OP_CUT) {
        end_stretch(entry, strip, op, at);
    } else if (op->kind == OP_CREEP) {
        take_creep(entry, strip, op, at);
    }
}

/* A row that has begun its hold and still has its seat is one whose gate is falling. */
static void note_next_level(const struct strip *strip, const struct op *op, uint32_t index)
{
    const struct ledger_strip *own = strip->ledger;
    const int32_t at = own->at[index];

    for (const struct seat *seat = strip->seats; seat < strip->seats + SEATS; seat++) {
        const int page = seat->row == NO_ROW ? NO_PAGE : own->ledger->page_of_row[seat->row];
        struct entry *entry =
            page == NO_PAGE ? NULL : &own->entries[(size_t)page * own->count + index];

        if (entry && entry->open && isnan(entry->early_tail_v)) {
            const double kick_v = (entry->fall_pc - seat->coming_pc[at]) * seat->per_pixel_pf[at];

            entry->next_v = own->driven_v[index] - entry->why.driven_v;
            entry->early_tail_v =
                op->time_ns > entry->start_ns ? seat->pixel_v[at] - entry->charged_v - kick_v : 0;
        }
    }
}

static void follow_drive(const struct strip *strip, const struct op *op)
{
    struct ledger_strip *own = strip->ledger;

    for (uint32_t index = 0; index < own->count; index++) {
        const uint32_t output =
            (uint32_t)(strip->first_column + own->at[index]) / strip->constants->demux;
        const double level_v = op->drive.mean_volts[op->drive.levels[output]];

        if (op->drive.selects & strip->select_bit[own->at[index]]) {
            own->driven_v[index] = level_v + op->drive.base_v;
            own->driver_v[index] =
                op->drive.outputs_v
                    ? op->drive.outputs_v[output] - op->drive.volts[op->drive.levels[output]]
                    : 0;
            note_next_level(strip, op, index);
        }
    }
}

static void follow_step(const struct strip *strip, const struct op *op)
{
    struct ledger_strip *own = strip->ledger;

    own->rail_v += op->step.pull_kick_v;
    own->rail_integral += own->rail_v * op->step.duration_us;
    for (uint32_t index = 0; index < own->count; index++) {
        const int32_t at = own->at[index];

        if (op->step.method != STEP_REST && op->step.selects & strip->select_bit[at]) {
            own->last_driven_v[index] =
                op->step.method == STEP_SETTLES
                    ? strip_level_v(strip, &op->step, strip_slot_of(strip, &op->settling, at), at)
                    : strip->line_v[at];
        }
    }
}

void ledger_observe(const struct strip *strip, const struct op *op)
{
    const struct ledger_strip *own = strip->ledger;

    if (op->kind == OP_STEP) {
        follow_step(strip, op);
    } else if (op->kind == OP_DRIVE) {
        follow_drive(strip, op);
    } else if (acts_on_row(op) && op->row.ledger_page != NO_PAGE) {
        for (uint32_t index = 0; index < own->count; index++) {
            follow_row(strip, op, index);
        }
    }
}

void ledger_end_epoch(const struct strip *strip)
{
    const struct ledger_strip *own = strip->ledger;

    for (size_t index = 0; own && index < (size_t)own->count * own->ledger->page_count; index++) {
        const int32_t at = own->at[index % own->count];

        own->entries[index].line_integrals[0] -= strip->line_integral[at];
        own->entries[index].line_integrals[1] -= next_line(strip, strip->line_integral, at);
    }
}

const struct panel_account *ledger_find(const struct ledger *ledger, uint32_t row, uint32_t column)
{
    const struct panel_account *latest = NULL;

    for (size_t index = 0; index < account_count(ledger); index++) {
        const struct panel_account *account = &ledger->accounts[index];

        if (account->duration_s > 0 && account->row == row && account->column == column &&
            (!latest || account->frame > latest->frame)) {
            latest = account;
        }
    }
    return latest;
}

bool ledger_write(const struct ledger *ledger, const char *folder)
{
    return job_file_put(folder, PANEL_LEDGER_FILE, ledger->accounts,
                        account_count(ledger) * sizeof *ledger->accounts);
}
