/* eslint-env node */
// An emulated RP2040 whose core, state machines and timers share one count of cycles.
'use strict';

const {Machines} = require('./machines.js');

const FLASH_BASE = 0x10000000;
const FLASH_BYTES = 16 << 20;
const VECTORS = FLASH_BASE + 0x100; // after the boot stage, which is not run
const ROM_BYTES = 0x4000;
// The emulator takes no time to enter or leave an interrupt. A Cortex-M0+ takes 15 cycles to enter,
// and we allow as many to leave.
const EXCEPTION_CYCLES = 15;

class Chip {
    /**
     * @param {any} emulator the rp2040js module
     * @param {(gpio: number, isHigh: boolean) => void} onPin
     * @param {(byte: number) => void} onConsole gets what either UART sends
     */
    constructor(emulator, onPin, onConsole) {
        this.mcu = new emulator.RP2040();
        this.cycle = 0;
        this.coreCycle = 0; // when the core's next instruction starts
        this.cycleNs = 1e9 / this.mcu.clkSys;
        this.sleptCycles = 0;
        this.flashCycles = 0; // of instructions that were fetched from flash
        this.isStopped = false;
        /** @type {?number} */
        this.breakpoint = null;
        this.machines = new Machines(this.mcu, () => this.cycle);
        this.mcu.addClockListener(hertz => {
            this.cycleNs = 1e9 / hertz;
        });
        this.mcu.logger = {debug() {}, info() {}, warn() {}, error: (part, text) => {
            throw new Error(`${part}: ${text}`);
        }};
        this.mcu.onBreak = () => {
            this.breakpoint = this.mcu.core.PC - 2;
            this.isStopped = true;
        };
        for (const uart of this.mcu.uart) {
            uart.onByte = onConsole;
        }
        this.chargeExceptions();
        this.honourMask();
        this.connectPads(emulator.GPIOPinState, onPin);
    }

    chargeExceptions() {
        const {core} = this.mcu;

        for (const name of ['exceptionEntry', 'exceptionReturn']) {
            const original = core[name].bind(core);

            core[name] = argument => {
                this.coreCycle += EXCEPTION_CYCLES;
                original(argument);
            };
        }
    }

    /** From a masked WFI, the emulator would enter the handler, and run it with the mask on. */
    honourMask() {
        const {core} = this.mcu;
        const check = core.checkForInterrupts.bind(core);

        core.checkForInterrupts = () => core.waiting && core.PM ? this.hasInterrupt() : check();
    }

    /**
     * A real pad reads its own level back. The emulator's does not.
     * @param {any} states
     * @param {(gpio: number, isHigh: boolean) => void} onPin
     */
    connectPads(states, onPin) {
        for (const pad of this.mcu.gpio) {
            pad.addListener(state => {
                const isHigh = state === states.High || state === states.InputPullUp;

                if (isHigh !== pad.rawInputValue) {
                    onPin(pad.index, isHigh);
                    pad.setInputValue(isHigh);
                }
            });
        }
    }

    /** @returns {number} */
    get timeNs() {
        return this.mcu.clock.nanos;
    }

    /**
     * @param {number} address
     * @param {Buffer} bytes
     */
    writeFlash(address, bytes) {
        if (!(address >= FLASH_BASE && address + bytes.length <= FLASH_BASE + FLASH_BYTES)) {
            throw new Error(`0x${address.toString(16)} does not lie in flash`);
        }
        this.mcu.flash.set(bytes, address - FLASH_BASE);
    }

    boot() {
        const {core} = this.mcu;

        core.VTOR = VECTORS;
        core.SP = this.mcu.readUint32(VECTORS);
        core.PC = this.mcu.readUint32(VECTORS + 4) & ~1;
    }

    /** @param {number} cycle */
    advanceTo(cycle) {
        const passed = cycle - this.cycle;

        this.cycle = cycle;
        this.mcu.clock.tick(passed * this.cycleNs);
    }

    stepCore() {
        const {core} = this.mcu;
        const address = core.PC;

        if (address < ROM_BYTES) {
            throw new Error('the firmware called the boot ROM, which the emulator lacks; ' +
                'build it with tconsim_rp2040_firmware()');
        }
        const cycles = core.executeInstruction();

        this.coreCycle += cycles;
        if (address >>> 28 === FLASH_BASE >>> 28) {
            this.flashCycles += cycles;
        }
    }

    /**
     * Lets a sleeping core pass the time until something can happen.
     * @param {number} endNs
     */
    sleep(endNs) {
        const {clock} = this.mcu;
        const waitNs = Math.min(clock.nextAlarm ? clock.nanosToNextAlarm : Infinity,
            endNs - clock.nanos);
        const until = Math.min(this.cycle + Math.ceil(waitNs / this.cycleNs),
            Math.ceil(this.machines.next.dueCycle));
        const cycles = Math.max(until - this.coreCycle, 1);

        this.sleptCycles += cycles;
        this.coreCycle += cycles;
    }

    /**
     * Runs until that time, a breakpoint, or until `isStopped` is set.
     * @param {number} endNs
     */
    run(endNs) {
        const {machines} = this;
        const {core, clock} = this.mcu;

        while (!this.isStopped && clock.nanos < endNs) {
            if (machines.next.dueCycle <= this.coreCycle) {
                this.advanceTo(machines.next.dueCycle);
                machines.step();
                continue;
            }
            this.advanceTo(this.coreCycle);
            if (core.waiting && this.hasInterrupt()) {
                core.waiting = false;
            }
            if (core.waiting) {
                this.sleep(endNs);
            } else {
                this.stepCore();
            }
        }
    }

    /**
     * WFI ends for an interrupt even while it is masked; the handler then has to wait.
     * @returns {boolean}
     */
    hasInterrupt() {
        const {core} = this.mcu;

        return Boolean(core.pendingInterrupts & core.enabledInterrupts) || core.pendingSystick ||
            core.pendingPendSV || core.pendingNMI;
    }
}

module.exports = {Chip};
