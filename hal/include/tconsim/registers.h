/* The memory and register map of tcon-board, for firmware, device and docs alike. Registers are
 * 32 bits wide and little-endian. A later version only adds to this map. */
#ifndef TCONSIM_REGISTERS_H
#define TCONSIM_REGISTERS_H

#include <stdint.h>

#include <tconsim/pins.h>

#define TCON_BOARD_ID 0x4e4f4354U /* "TCON" */
#define TCON_REGISTER_MAP_VERSION 1U

#define TCON_FLASH_BASE 0x00000000U
#define TCON_FLASH_BYTES 0x00100000U
#define TCON_CONFIG_BASE 0x10000000U /* the configuration image; erased bytes read 0xff */
#define TCON_CONFIG_BYTES 0x00004000U
#define TCON_SRAM_BASE 0x20000000U
#define TCON_SRAM_BYTES 0x00100000U
#define TCON_REGISTER_BASE 0x40000000U
#define TCON_REGISTER_BYTES 0x00002000U
#define TCON_SDRAM_BASE 0x60000000U
#define TCON_SDRAM_BYTES 0x10000000U
/* The upper half of SDRAM, where the bench puts the picture when video.source is a frame buffer. */
#define TCON_PICTURE_BASE 0x68000000U

#define TCON_IRQ_NUMBER 0U
#define TCON_QUEUE_LINES 64U

/* X(name, offset, words, access, meaning) */
#define TCON_REGISTERS(X)                                                                          \
    X(ID, 0x000, 1, R, "`TCON_BOARD_ID`")                                                          \
    X(VERSION, 0x004, 1, R, "`TCON_REGISTER_MAP_VERSION`")                                         \
    X(CONSOLE, 0x008, 1, W, "Sends the low byte to the console")                                   \
    X(EXIT, 0x00c, 1, W, "Ends the run with this code: 0 for success")                             \
    X(CRASH, 0x010, 1, W, "Ends the run as a crash at this program counter")                       \
    X(INPUTS, 0x014, 1, R, "Power-good and stop wires: `TCON_INPUT_` bits")                        \
    X(IRQ_STATUS, 0x020, 1, RW, "Pending `TCON_IRQ_` causes; write 1 to clear")                    \
    X(IRQ_ENABLE, 0x024, 1, RW, "Causes that raise the interrupt")                                 \
    X(TIME_NS, 0x030, 1, R, "Panel time, low 32 bits")                                             \
    X(TIMER_AT_NS, 0x034, 1, RW, "Writing arms the timer; a past time fires at once")              \
    X(TIMER_REPEAT_NS, 0x038, 1, RW, "Fires again this long after, at least 1000; 0 for once")     \
    X(VIDEO_CONTROL, 0x100, 1, RW, "`TCON_VIDEO_` bits")                                           \
    X(VIDEO_BUFFERS, 0x104, 1, RW, "Address of the ring of line buffers")                          \
    X(VIDEO_BUFFER_BYTES, 0x108, 1, RW, "Size of one buffer")                                      \
    X(VIDEO_BUFFER_COUNT, 0x10c, 1, RW, "Buffers in the ring, up to 255; 0 stores no pixels")      \
    X(VIDEO_RECORDS, 0x110, 1, RW, "Address of the ring of `tcon_video_record`")                   \
    X(VIDEO_RECORD_COUNT, 0x114, 1, RW, "Records in the ring, a power of two")                     \
    X(VIDEO_LINES, 0x118, 1, R, "Records written so far")                                          \
    X(VIDEO_IRQ_AT, 0x11c, 1, RW, "Raises `TCON_IRQ_VIDEO` when VIDEO_LINES reaches this")         \
    X(QUEUE_LINE, 0x200, 1, W, "Copies and queues the `tcon_line_descriptor` at this address")     \
    X(QUEUE_RESULT, 0x204, 1, R, "`tcon_queue_result` of the last QUEUE_LINE")                     \
    X(QUEUE_LEVEL, 0x208, 1, R, "Lines that are waiting or running")                               \
    X(PINS, 0x20c, 1, R, "The pin word as the panel sees it")                                      \
    X(SOURCE_BUS, 0x210, 1, RW, "How the sequencer shifts a load: `TCON_SOURCE_BUS_` fields")      \
    X(GPIO_PINS_SET, 0x300, 1, W, "Sets these bits of the pin word")                               \
    X(GPIO_PINS_CLEAR, 0x304, 1, W, "Clears these bits of the pin word")                           \
    X(GPIO_BUS_SET, 0x308, 1, W, "Sets these bits of the data bus")                                \
    X(GPIO_BUS_CLEAR, 0x30c, 1, W, "Clears these bits of the data bus")                            \
    X(GPIO_BUS, 0x310, 1, R, "The data bus as the panel sees it")                                  \
    X(GPIO_UNDERRUN, 0x314, 1, W, "Counts an underrun, for a port that runs its own lines")        \
    X(GPIO_LANES_SET, 0x318, 1, W, "Sets these bits of the data bus's upper half: lanes 2 to 5")   \
    X(GPIO_LANES_CLEAR, 0x31c, 1, W, "Clears them")                                                \
    X(GPIO_LANES, 0x320, 1, R, "That half as the panel sees it")                                   \
    X(SOURCE_OUTPUT_AT, 0x380, 1, RW, "Output of the source driver to read")                       \
    X(SOURCE_OUTPUT, 0x384, 1, R, "Its code since the last latch, with its sign in bit 8")         \
    X(VCOM_MV, 0x400, 1, RW, "Staged common voltage")                                              \
    X(COMMON_SWING_MV, 0x404, 1, RW, "Staged swing of the common electrode to either side")        \
    X(GATE_DIP_MV, 0x408, 1, RW, "Staged depth of the dip below the gate-off level")               \
    X(OFFSET_MV, 0x40c, 1, RW, "Staged voltage that SOURCE_OFFSET adds")                           \
    X(OSCILLATOR_PERIOD_NS, 0x410, 1, RW, "Staged period of the oscillating signals")              \
    X(BRIGHTNESS_PERMILLE, 0x414, 1, RW, "Staged light of the backlight; 1000 at reset")           \
    X(LIGHT_SENSOR, 0x500, 1, R, "Light in the meter's window, ppm of white; all ones: no sensor") \
    X(METER_FRAMES, 0x600, 1, R, "Frames measured; the other meter registers describe the last")   \
    X(METER_SIZE, 0x604, 1, R, "Panel size: width in the low half, height in the high half")       \
    X(METER_CRC, 0x608, 1, R, "CRC-32 of the picture as seen")                                     \
    X(METER_ERROR_RMS_PPM, 0x60c, 1, R, "RMS luminance error, ppm of white")                       \
    X(METER_ERROR_MAX_PPM, 0x610, 1, R, "Luminance error of the worst sub-pixel")                  \
    X(METER_WORST_AT, 0x614, 1, R, "Its source line in the low half, its row in the high half")    \
    X(METER_WINDOW_AT, 0x618, 1, RW, "Corner of the error window: x low, y high")                  \
    X(METER_WINDOW_SIZE, 0x61c, 1, RW, "Its width low, its height high")                           \
    X(METER_WINDOW_ERROR_PPM, 0x620, 1, R, "RMS luminance error in it, from the 8-bit picture")    \
    X(METER_FLICKER_MDB, 0x624, 1, R, "JEITA flicker in thousandths of a dB, signed")              \
    X(METER_DC_MAX_UV, 0x628, 1, R, "Largest DC across any sub-pixel")                             \
    X(METER_PIXEL_AT, 0x62c, 1, RW, "Pixel to read: x low, y high")                                \
    X(METER_PIXEL, 0x630, 1, R, "That pixel as seen, 0x00RRGGBB")                                  \
    X(METER_COPY_TO, 0x634, 1, W, "Copies the picture as seen, R, G, B bytes, to this address")    \
    X(METER_EXPECT_ADDRESS, 0x640, 1, RW, "Top row of the picture that the firmware means")        \
    X(METER_EXPECT_STRIDE, 0x644, 1, RW, "Bytes from one of its rows to the next; 0: no padding")  \
    X(METER_EXPECT_FROM_NS, 0x648, 1, W, "Puts the next METER_EXPECT off until this time")         \
    X(METER_EXPECT, 0x64c, 1, W, "Copies that picture for the next scans: `TCON_EXPECT_` bits")    \
    X(VIOLATIONS, 0x700, 1, R, "Protocol violations so far, contentions included")                 \
    X(CONTENTIONS, 0x704, 1, R, "Violations in which two lines fought for a driver")               \
    X(UNDERRUNS, 0x708, 1, R, "Lines that came too late")                                          \
    X(FIRST_VIOLATION, 0x70c, 1, R, "Number of the first violation's cause; 0 for none")           \
    X(FIRST_VIOLATION_NS, 0x710, 1, R, "Its time")                                                 \
    X(REFERENCE_POSITIVE_MV, 0x800, 257, RW, "Staged references above the middle voltage, signed") \
    X(REFERENCE_NEGATIVE_MV, 0x1000, 257, RW, "Staged references below it, signed")                \
    X(OSCILLATOR_TICK, 0x1800, 256, RW, "Staged: the signals that are high in each tick")

enum tcon_register {
#define TCON_REGISTER_ENUMERATOR(name, offset, words, access, meaning) TCON_REG_##name = (offset),
    TCON_REGISTERS(TCON_REGISTER_ENUMERATOR)
#undef TCON_REGISTER_ENUMERATOR
};

enum tcon_irq {
    TCON_IRQ_TIMER = 1 << 0,
    TCON_IRQ_VIDEO = 1 << 1,
    TCON_IRQ_STOP = 1 << 2,
};

enum tcon_video_control {
    TCON_VIDEO_LINK = 1 << 0,  /* hot-plug: the source starts to send, and does not stop again */
    TCON_VIDEO_READY = 1 << 1, /* idle frames end: the next frame to start is frame 0 */
};

/* What the meter compares the glass with: one of the first four, and any of the last two. */
enum tcon_expect {
    TCON_EXPECT_SOURCE = 0, /* the bench's own picture, as at reset */
    TCON_EXPECT_RGB888 = 1, /* the firmware's, at METER_EXPECT_ADDRESS */
    TCON_EXPECT_RGB565 = 2,
    TCON_EXPECT_BLACK = 3,
    TCON_EXPECT_MIRRORED = 1 << 2, /* left and right change places */
    TCON_EXPECT_FLIPPED = 1 << 3,  /* top and bottom change places */
};

/* The fields mean what those of hal_source_bus mean. All are 0 for the generic driver. */
enum tcon_source_bus {
    TCON_SOURCE_BUS_MORE_LANES = 7, /* lanes less 1; anything above 5 counts as 5 */
    TCON_SOURCE_BUS_FALLING_EDGE = 1 << 3,
    TCON_SOURCE_BUS_WAITS_FOR_LATCH = 1 << 4,
    TCON_SOURCE_BUS_LEAD_SHIFT = 8, /* of lead_clocks, which has 8 bits */
};

enum tcon_record_flag {
    TCON_RECORD_DE = 1 << 0,
    TCON_RECORD_HSYNC = 1 << 1,
    TCON_RECORD_VSYNC = 1 << 2,
    TCON_RECORD_IDLE = 1 << 3,
    TCON_RECORD_STORED = 1 << 4,
};

/* One input line, written by DMA when its active part has ended. The fields mean what those of
 * hal_video_line mean. */
struct tcon_video_record {
    uint32_t hsync_ns;
    uint32_t de_ns;
    uint16_t pixels;
    uint8_t buffer;
    uint8_t flags;
};

#define TCON_MAX_STEPS 64U
#define TCON_MAX_LOADS 24U

/* The fields of these three mean what those of hal_step, hal_load and hal_line mean. */
struct tcon_step_descriptor {
    uint32_t offset_ns;
    uint32_t pins;
};

struct tcon_load_descriptor {
    uint32_t codes_address;
    uint8_t even;
    uint8_t odd;
    uint8_t stride;
    uint8_t sign_period;
    uint32_t negative;
};

struct tcon_line_descriptor {
    uint32_t start_ns;
    uint16_t outputs;
    uint8_t start_clocks;
    uint8_t substitute;
    uint32_t step_count;
    uint32_t load_count;
    uint32_t steps_address;
    uint32_t loads_address;
};

enum tcon_queue_result {
    TCON_QUEUE_OK,
    TCON_QUEUE_LATE,
    TCON_QUEUE_FULL,
    TCON_QUEUE_INVALID,
};

#ifndef __cplusplus
_Static_assert(sizeof(struct tcon_video_record) == 12, "DMA layout");
_Static_assert(sizeof(struct tcon_step_descriptor) == 8, "DMA layout");
_Static_assert(sizeof(struct tcon_load_descriptor) == 12, "DMA layout");
_Static_assert(sizeof(struct tcon_line_descriptor) == 24, "DMA layout");
#endif

#endif
