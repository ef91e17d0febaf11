/* Crosstalk-cancelling precharge, after patent EP0622772.
 *
 * A held pixel follows the mean of its source lines, so a bright window casts a shadow above and
 * below itself. For the first half of row i, each line carries the mirror of its last voltage:
 *
 *     Vprecharge(i) = Vm - V(i - 1)
 *
 * Every voltage then meets its mirror, and the line's mean is Vm / 2 whatever the picture.
 *
 *               V(i-1)          V(i)
 *              +------+       +------+
 *     middle - | - - -|- - - -|- - - |- - - -
 *              +      +-------+      +-------
 *                     Vm-V(i-1)       Vm-V(i)
 *                     |<--- row i -->|
 *
 * The mirror costs no pixel work: the last row's codes are latched again with the other POL, and
 * the driver's offset adds Vm. With a demux, the selects are swept twice in each line. An
 * alternating Vm changes sign with each gate period, under any inversion, and with each frame. */
#include "precharge.h"

uint32_t precharge_ns(const struct tcon_config *config, uint32_t line_ns)
{
    const uint32_t permille = config->precharge ? (uint32_t)config->precharge_permille : 0;

    return line_ns / 1000 * permille + (line_ns % 1000 * permille + 500) / 1000;
}

uint32_t precharge_pins(const struct tcon_config *config, bool last_pol, bool subtracts_vm)
{
    const bool subtracts = config->precharge_vm_alternates && subtracts_vm;
    const uint32_t offset =
        TCON_PIN_SOURCE_OFFSET | (subtracts ? TCON_PIN_SOURCE_OFFSET_NEGATIVE : 0);

    return (last_pol ? 0 : TCON_PIN_SOURCE_POLARITY) | (config->precharge_vm_mv ? offset : 0);
}
