/* A voltage that moves in steps, and the SPICE source that makes it. */
#ifndef CLI_SPICE_SIGNAL_H
#define CLI_SPICE_SIGNAL_H

#include <glib.h>
#include <stdio.h>

/* How long a step takes in the netlist. */
#define SIGNAL_EDGE_NS 0.2

/* A set of signals, numbered from 0, each of which starts at `volts`. */
GPtrArray *signals_new(unsigned count, double volts);

/* Times never fall. Of steps that lie too close for an edge between them, the last counts. */
void signal_set(GPtrArray *signals, unsigned index, double time_ns, double volts);

/* Writes the source that drives `node` against ground. The netlist's time 0 is `origin_ns`. */
void signal_write(FILE *out, const char *node, const GPtrArray *signals, unsigned index,
                  double origin_ns);

/* The same against another node. */
void signal_write_from(FILE *out, const char *node, const char *base, const GPtrArray *signals,
                       unsigned index, double origin_ns);

/* The same for a source that can move only so fast. */
void signal_write_slewed(FILE *out, const char *node, const char *base, const GPtrArray *signals,
                         unsigned index, double origin_ns, double slew_v_per_ns);

/* Its value at a time. */
double signal_at(const GPtrArray *signals, unsigned index, double time_ns);

#endif
