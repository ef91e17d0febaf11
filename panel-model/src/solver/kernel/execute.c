#include "solver/kernel/kernel.h"
#include "solver/observe/ledger.h"
#include "solver/observe/probes.h"
#include "solver/strips/vector_paths.h"

#define OPS_AHEAD 3U
#define CUT_COLUMNS_AHEAD 96

static void execute(struct strip *strip, const struct op *op)
{
    switch (op->kind) {
    case OP_DRIVE:
        KERNEL(targets_set)(strip, &op->drive);
        break;
    case OP_STEP:
        KERNEL(take_step)(strip, &op->step, &op->settling);
        break;
    case OP_EPOCH:
        ledger_end_epoch(strip);
        KERNEL(rows_start_epoch)(strip, &op->epoch);
        break;
    case OP_SELECT:
        KERNEL(row_select)(strip, &op->row, &op->select);
        break;
    case OP_FALL:
        if (op->fall.turning_us > 0) {
            KERNEL(crystal_turn)(strip, &strip->seats[op->row.seat], op->fall.turning_us);
        }
        break;
    case OP_RELEASE:
        if (op->release.gate_fall_v > 0) {
            KERNEL(charge_quiet_tail)(strip, &op->row, &op->release);
        }
        KERNEL(row_release)(strip, &op->row, &op->release);
        break;
    case OP_SPREAD:
        KERNEL(row_spread)(strip, &op->row, &op->spread);
        break;
    case OP_FORGET_GAIN:
        KERNEL(row_forget_gain)(strip, &op->row);
        break;
    case OP_CREEP:
        KERNEL(row_creep)(strip, &op->row, &op->creep);
        break;
    case OP_KICK:
        KERNEL(row_kick)(strip, &op->row, &op->kick);
        break;
    case OP_SHARE_LEAK:
        KERNEL(row_share_leak)(strip, &op->row, &op->share_leak);
        break;
    case OP_SOAK:
        KERNEL(row_soak)(strip, &op->row, &op->soak);
        break;
    case OP_REBASE:
        KERNEL(row_rebase)(strip, &op->row, &op->rebase);
        break;
    case OP_CUT:
        KERNEL(row_cut)(strip, &op->row, &op->cut);
        break;
    }
}

static inline __attribute__((always_inline)) void prefetch_bytes(const void *bytes, size_t count)
{
    for (size_t at = 0; at < count + CACHE_LINE; at += CACHE_LINE) {
        __builtin_prefetch((const char *)bytes + at);
    }
}

/* Cuts come in no order, so the processor cannot guess their rows. The start of each array will do.
 */
static inline __attribute__((always_inline)) void prefetch_cut(const struct strip *strip,
                                                               const struct op *op)
{
    const struct strip_row *pixels = &strip->rows[op->row.index];
    const struct leak_integrals *noted = &strip->leak_rows[op->row.index];
    const struct hold_sums *sums = &strip->hold_sums[op->cut.shelf];
    const size_t bytes =
        (size_t)(strip->count < CUT_COLUMNS_AHEAD ? strip->count : CUT_COLUMNS_AHEAD) *
            sizeof(float) -
        CACHE_LINE;
    const void *arrays[] = {pixels->anchor_v,      pixels->integral,      pixels->square_integral,
                            pixels->pull_integral, pixels->tilt,          pixels->ion_v,
                            sums->integral,        sums->square_integral, noted->reverse};

    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++) {
        prefetch_bytes(arrays[index], bytes);
    }
    prefetch_bytes(noted->channel, 2 * bytes + CACHE_LINE);
    prefetch_bytes(noted->channel_moment, 2 * bytes + CACHE_LINE);
}

/* Another core has just written most of this. GCC drops a call that only prefetches, unless it is
 * inlined. */
static inline __attribute__((always_inline)) void prefetch_data(const struct strip *strip,
                                                                const struct op *op)
{
    const size_t column = (uint32_t)(strip->first_column + strip->own_first);
    const size_t count = (size_t)strip->own_count;

    if (op->kind == OP_DRIVE) {
        const size_t demux = strip->constants->demux;

        prefetch_bytes(op->drive.levels + column / demux, count / demux * sizeof *op->drive.levels);
    } else if (op->kind == OP_CUT && op->row.leak >= LEAK_REVERSE) {
        prefetch_cut(strip, op);
    } else if (op->kind == OP_SELECT && op->select.ending.hold.flags & HOLD_AVERAGED) {
        prefetch_bytes(op->select.ending.hold.input + column, count);
        for (size_t at = 0; at < count + CACHE_LINE; at += CACHE_LINE) {
            __builtin_prefetch(op->select.ending.hold.picture + column + at, 1);
        }
    }
}

void KERNEL(strip_execute)(struct strip *strip, const struct op *ops, size_t count)
{
    for (size_t done = 0; done < count; done++) {
        if (done + 2 * OPS_AHEAD < count) {
            prefetch_bytes(&ops[done + 2 * OPS_AHEAD], OP_USUAL_BYTES - 1);
        }
        if (done + OPS_AHEAD < count) {
            prefetch_data(strip, &ops[done + OPS_AHEAD]);
        }
        execute(strip, &ops[done]);
        if (ops[done].accounted && strip->ledger) {
            ledger_observe(strip, &ops[done]);
        }
        if (strip->probes) {
            probes_observe(strip, &ops[done]);
        }
    }
}
