/* eslint-env node */
// Counts the frames that are scanned with the backlight on, and what they cost the core.
'use strict';

/**
 * @typedef {{gpio: number, activeLow: boolean}} Wire
 * @typedef {{timeNs: number, cycle: number, sleptCycles: number, flashCycles: number}} Counts
 */

/**
 * @param {string} pinMap the text of a pin map for `tconsim replay`
 * @param {string} name
 * @returns {?Wire}
 */
function findWire(pinMap, name) {
    const match = new RegExp(`^\\s*${name}\\s*=\\s*(!|not\\s)?\\s*GP(\\d+)`, 'im').exec(pinMap);

    return match && {gpio: Number(match[2]), activeLow: Boolean(match[1])};
}

class FrameCounter {
    /** @param {string} pinMap */
    constructor(pinMap) {
        this.start = findWire(pinMap, 'gate_start');
        this.backlight = findWire(pinMap, 'backlight');
        if (!this.start) {
            throw new Error('it must put gate_start on a GPIO, as in "gate_start = GP22"');
        }
        // PWM turns the pin off and on, so the backlight counts as lit from its first edge on.
        this.wasLit = !this.backlight;
        /** @type {Counts[]} at each STV since then */
        this.starts = [];
    }

    /**
     * @param {number} gpio
     * @param {boolean} isHigh
     * @param {Counts} chip
     */
    notePin(gpio, isHigh, chip) {
        if (this.backlight && gpio === this.backlight.gpio) {
            this.wasLit = this.wasLit || isHigh !== this.backlight.activeLow;
        } else if (gpio === this.start.gpio && isHigh !== this.start.activeLow && this.wasLit) {
            const {timeNs, cycle, sleptCycles, flashCycles} = chip;

            this.starts.push({timeNs, cycle, sleptCycles, flashCycles});
        }
    }

    /** @returns {number} whole frames */
    get count() {
        return Math.max(this.starts.length - 1, 0);
    }

    /** @returns {Object<string, number>} the costs are those of the busiest frame */
    figures() {
        const frames = this.starts.slice(1).map((end, index) => {
            const start = this.starts[index];
            const cycles = end.cycle - start.cycle;
            const slept = end.sleptCycles - start.sleptCycles;

            return {
                busy: cycles - slept, idle: slept / cycles,
                flash: end.flashCycles - start.flashCycles, ns: end.timeNs - start.timeNs,
            };
        });

        return frames.length === 0 ? {frames: 0} : {
            frames: frames.length,
            refresh_hz: 1e9 / Math.min(...frames.map(frame => frame.ns)),
            busy_cycles: Math.round(Math.max(...frames.map(frame => frame.busy))),
            flash_cycles: Math.max(...frames.map(frame => frame.flash)),
            idle_percent: 100 * Math.min(...frames.map(frame => frame.idle)),
        };
    }
}

module.exports = {FrameCounter};
