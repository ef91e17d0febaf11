/* The panel as a register-level device. It has no clock of its own: the caller passes the time to
 * every call, and that time must never run backwards. Call one panel from one thread at a time. */
#ifndef TCONSIM_PANEL_H
#define TCONSIM_PANEL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <tconsim/panel_results.h>

#define PANEL_JOB_FILE "job"           /* struct panel_job */
#define PANEL_PICTURES_FILE "pictures" /* video.picture_count frames of R, G, B bytes */
#define PANEL_CRASH_FILE "crash"       /* struct panel_crash, if the machine knows of one */
#define PANEL_JOB_CONFIG_BYTES 0x4000U

/* What the CPU knows about a crash. The program counter is in panel_results.detail. */
struct panel_crash {
    char cause[252];         /* the exception, in plain English */
    uint32_t return_address; /* LR where it happened; 0: not known */
};

/* Everything that a run needs, apart from the firmware and any pictures. */
struct panel_job {
    uint32_t job_bytes;    /* sizeof(struct panel_job), to detect a tool and a QEMU that differ */
    uint32_t config_bytes; /* length of the image in `config` */
    uint8_t config[PANEL_JOB_CONFIG_BYTES]; /* for the board's flash; the panel never sees it */
    struct panel_setup setup;               /* all that the panel is built from */
};

/* What the machine around the panel provides. */
struct panel_host {
    void *context; /* is passed to each callback */
    /* Returns the guest's memory at `address`, for DMA. NULL if the range spans two kinds of
     * memory or none, or if `write` is set and the range is not RAM. The memory must stay where it
     * is: the meter goes on reading a frame buffer, to find tearing. */
    uint8_t *(*map)(void *context, uint32_t address, uint32_t bytes, bool write);
    /* Instructions executed so far. NULL for a CPU that is infinitely fast. */
    uint64_t (*instructions)(void *context);
    /* These two may be NULL. They get each character that the firmware prints, and each
     * violation. */
    void (*console)(void *context, char character);
    void (*violation)(void *context, enum panel_violation violation, uint64_t time_ns);
};

struct panel;

/* Pictures are read from `folder` and results written to it; NULL for neither. Returns NULL and
 * sets errno on failure. */
struct panel *panel_create(const struct panel_setup *setup, const struct panel_host *host,
                           const char *folder);
void panel_destroy(struct panel *panel);

/* When the source is a frame buffer, puts the first picture at TCON_PICTURE_BASE. Call it once the
 * guest's memory can be mapped, before the guest runs. */
void panel_load_frame_buffer(struct panel *panel);

/* A register access. Both return false if no such register can be read, or written. That is the
 * guest's error, and does the panel no harm. */
bool panel_read(struct panel *panel, uint64_t now_ns, uint32_t offset, uint32_t *value);
bool panel_write(struct panel *panel, uint64_t now_ns, uint32_t offset, uint32_t value);

/* Sets the pin word and the data bus at once, as a captured trace has them. */
void panel_drive(struct panel *panel, uint64_t now_ns, uint32_t pins, uint64_t bus);

/* The host calls panel_advance no later than panel_next_event_ns, and looks at panel_irq and
 * panel_outcome after every call. */
void panel_advance(struct panel *panel, uint64_t now_ns);
uint64_t panel_next_event_ns(const struct panel *panel);
bool panel_irq(const struct panel *panel);
enum panel_outcome panel_outcome(const struct panel *panel);

/* Copies the last measured frame as seen, as R, G, B bytes, and returns the count of frames
 * measured. For a display: it changes nothing that the guest or a result can see. */
uint32_t panel_copy_picture(struct panel *panel, uint8_t *rgb);

/* Ends the run and writes its files. `results` may be NULL. False, with errno: a write failed. */
bool panel_finish(struct panel *panel, struct panel_results *results);

/* Writes how the run ended, as one line of plain English. */
void panel_describe_outcome(const struct panel_results *results, char *text, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
