/* What the source lines carry during one line. */
#ifndef TCON_LINE_DATA_H
#define TCON_LINE_DATA_H

#include "polarity.h"

struct line_data {
    const uint8_t *codes;
    const struct inversion *inversion; /* NULL: one polarity for all */
    uint32_t row;                      /* whose polarities and select order it has */
    bool flat;                         /* one code for all */
    bool inverted;
    bool swapped;
    bool is_blank;     /* a line of the retrace */
    bool subtracts_vm; /* an alternating Vm is negative */
    bool discharges;   /* the source lines are tied to VCOM, whatever the codes */
    bool darkens_odd;  /* of a flat line: every other output has `dark_code` */
    uint8_t dark_code;
};

#endif
