#include "array/probes.h"
#include "array/vector_paths.h"
#include "kernel/kernel.h"

static void execute(struct strip *strip, const struct op *op)
{
    switch (op->kind) {
    case OP_DRIVE:
        KERNEL(lines_drive)(strip, &op->drive);
        break;
    case OP_STEP:
        KERNEL(lines_step)(strip, &op->step);
        break;
    case OP_SELECT:
        KERNEL(row_select)(strip, &op->row);
        break;
    case OP_RELEASE:
        KERNEL(row_release)(strip, &op->row);
        break;
    case OP_SPREAD:
        KERNEL(row_spread)(strip, &op->row);
        break;
    case OP_KICK:
        KERNEL(row_kick)(strip, &op->row);
        break;
    case OP_SOAK:
        KERNEL(row_soak)(strip, &op->row);
        break;
    case OP_REBASE:
        KERNEL(row_rebase)(strip, &op->row);
        break;
    case OP_EPOCH:
        KERNEL(rows_start_epoch)(strip);
        break;
    }
}

void KERNEL(strip_execute)(struct strip *strip, const struct op *ops, size_t count)
{
    for (size_t done = 0; done < count; done++) {
        execute(strip, &ops[done]);
        if (strip->probes) {
            probes_observe(strip, &ops[done]);
        }
    }
}
