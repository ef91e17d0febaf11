/* eslint-env node */
// Runs the emulator's PIO state machines on the CPU's cycle count. Left alone, they run on the
// host's timer, and take no notice of delays or of the clock divider.
'use strict';

const JUMP_MASK = 0xe0ff;
const JUMP_X_DECREMENT = 0x40;
const JUMP_Y_DECREMENT = 0x80;

/**
 * @typedef {object} Runner
 * @property {any} machine the emulator's
 * @property {number} dueCycle of its next instruction; Infinity while it is stalled or disabled
 */

/**
 * @param {any} machine
 * @returns {number} CPU cycles in one of its own
 */
function divider(machine) {
    return (machine.clockDivInt || 65536) + machine.clockDivFrac / 256;
}

/**
 * A jump to itself that counts down changes nothing else, so its rounds can be taken at once.
 * @param {any} machine
 * @returns {number} the rounds that are left out
 */
function skipCountdown(machine) {
    const jump = (machine.pio.instructions[machine.pc] & JUMP_MASK) - machine.pc;
    const register = jump === JUMP_X_DECREMENT ? 'x' : jump === JUMP_Y_DECREMENT ? 'y' : '';
    const rounds = register ? machine[register] >>> 0 : 0;

    if (rounds < 2) {
        return 0;
    }
    machine[register] = 1;
    return rounds - 1;
}

class Machines {
    /**
     * @param {any} mcu
     * @param {() => number} nowCycle
     */
    constructor(mcu, nowCycle) {
        /** @type {Runner[]} */
        this.runners = [];
        /** @type {Runner} the one that is due first */
        this.next = {machine: null, dueCycle: Infinity};
        /** @type {?Runner} */
        this.stepping = null;
        for (const pio of mcu.pio) {
            this.takeOver(pio, nowCycle);
        }
    }

    /**
     * @param {any} pio
     * @param {() => number} nowCycle
     */
    takeOver(pio, nowCycle) {
        const runners = pio.machines.map(machine => ({machine, dueCycle: Infinity}));
        const write = pio.writeUint32.bind(pio);

        pio.run = () => {};
        pio.writeUint32 = (offset, value) => {
            write(offset, value);
            for (const runner of runners) {
                if (!runner.machine.enabled) {
                    this.schedule(runner, Infinity);
                } else if (runner.dueCycle === Infinity && !runner.machine.waiting) {
                    this.schedule(runner, nowCycle() + 1);
                }
            }
            pio.checkChangedPins();
        };
        for (const runner of runners) {
            this.watchForWake(runner, nowCycle);
        }
        this.runners.push(...runners);
    }

    /**
     * The emulator finishes a stalled instruction as soon as its cause has gone.
     * @param {Runner} runner
     * @param {() => number} nowCycle
     */
    watchForWake(runner, nowCycle) {
        const {machine} = runner;
        const checkWait = machine.checkWait.bind(machine);

        machine.checkWait = () => {
            if (!machine.waiting) {
                return;
            }
            const before = machine.cycles;

            checkWait();
            if (!machine.waiting && machine.enabled && this.stepping !== runner) {
                const cycles = 1 + machine.cycles - before;

                this.schedule(runner, nowCycle() + cycles * divider(machine));
                machine.pio.checkChangedPins();
            }
        };
    }

    /**
     * @param {Runner} runner
     * @param {number} dueCycle
     */
    schedule(runner, dueCycle) {
        if (dueCycle === runner.dueCycle) {
            return;
        }
        runner.dueCycle = dueCycle;
        this.next = runner;
        for (const other of this.runners) {
            if (other.dueCycle < this.next.dueCycle) {
                this.next = other;
            }
        }
    }

    /** Runs one instruction of the machine that is due. */
    step() {
        const runner = this.next;
        const {machine} = runner;
        const rounds = 1 + skipCountdown(machine);

        machine.cycles = 0;
        this.stepping = runner;
        machine.step();
        this.stepping = null;
        this.schedule(runner, machine.waiting
            ? Infinity : runner.dueCycle + rounds * machine.cycles * divider(machine));
        machine.pio.checkChangedPins();
    }
}

module.exports = {Machines};
